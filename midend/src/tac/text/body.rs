//! Reads one function's instructions. As in a textbook, control may fall into a label or off the
//! end, and `if a < b goto L` needs no `else`.

use super::ParseError;
use super::parse::{Body, Scope, list, unit, width};
use super::tokens::{Result, Tokens};
use crate::tac::{
    Address, Base, BinaryOp, Block, Class, FrameObject, FuncId, Function, Inst, ObjectId, Operand,
    Operation, Position, Service, Site, Storage, Unit, Var, VarData, Width,
};
use rustc_hash::FxHashMap;

pub(super) fn parse_body<'a>(scope: &mut Scope<'a>, id: FuncId, body: Body<'a>) -> Result<()> {
    let mut function = std::mem::take(&mut scope.module.functions[id]);
    let entry = function.blocks.push(Vec::new());
    let mut parser = BodyParser {
        scope,
        id,
        function,
        vars: FxHashMap::default(),
        objects: FxHashMap::default(),
        labels: FxHashMap::default(),
        order: vec![entry],
        stated_site: None,
        line_number: 0,
    };
    for &name in body.params.iter().flatten() {
        let param = parser.var_named(name);
        parser.function.params.push(param);
    }
    for mut line in body.lines {
        parser.line_number = line.line_number;
        parser.line(&mut line)?;
        line.finish()?;
    }
    parser.line_number = body.last_line;
    let mut function = parser.finish()?;
    if body.params.is_none() {
        function.params = function.undefined_variables();
    }
    scope.module.functions[id] = function;
    Ok(())
}

/// The operator that comes next, if one does. What looks like one but is not is an error.
fn operator(line: &Tokens) -> Result<Option<BinaryOp>> {
    match line.peek(0) {
        "&&" | "||" => line.expected("`&`, `|` or a branch, since nothing short-circuits"),
        name if name.starts_with('%') && line.is_name(0) => {
            line.expected("a space after `%`, to tell a remainder from a temporary")
        }
        other => Ok(other.parse().ok()),
    }
}

fn is_at_call(line: &Tokens) -> bool {
    line.peek(0).starts_with(['@', '(']) || line.peek(1) == "("
}

struct Label {
    block: Block,
    /// What to report unless the label gets defined.
    undefined: Option<ParseError>,
}

struct BodyParser<'s, 'a> {
    scope: &'s mut Scope<'a>,
    id: FuncId,
    function: Function,
    vars: FxHashMap<&'a str, Var>,
    objects: FxHashMap<&'a str, ObjectId>,
    labels: FxHashMap<&'a str, Label>,
    /// The blocks as they appear; instructions go to the last.
    order: Vec<Block>,
    stated_site: Option<Site>,
    line_number: u32,
}

impl<'a> BodyParser<'_, 'a> {
    fn finish(mut self) -> Result<Function> {
        if self.is_open() {
            self.emit(None, Operation::Return(None));
        }
        let undefined = self.labels.into_values().filter_map(|label| label.undefined);
        if let Some(error) = undefined.min_by_key(|error| (error.line, error.column)) {
            return Err(error);
        }
        let mut function = self.function;
        // A label on the first instruction is the entry itself, unless something jumps to it.
        if function.blocks[Block::ENTRY].is_empty() {
            let first = self.order[1];
            if function.insts().any(|inst| inst.op.successors().contains(&first)) {
                let site = function.blocks[first][0].site;
                let jump = Inst { dst: None, op: Operation::Jump(first), site };
                function.blocks[Block::ENTRY].push(jump);
            } else {
                self.order.remove(0);
            }
        }
        function.reorder_blocks(&self.order);
        function.remove_unreachable_blocks();
        Ok(function)
    }

    fn current(&self) -> Block {
        self.order[self.order.len() - 1]
    }

    fn is_open(&self) -> bool {
        !self.function.blocks[self.current()].last().is_some_and(|it| it.op.is_terminator())
    }

    fn is_blank(&self) -> bool {
        self.order.len() == 1 && self.function.blocks[Block::ENTRY].is_empty()
    }

    fn emit(&mut self, dst: Option<Var>, op: Operation) {
        if !self.is_open() {
            self.order.push(self.function.blocks.push(Vec::new()));
        }
        let line = self.line_number;
        let site = self
            .stated_site
            .unwrap_or_else(|| Position { file: self.scope.own_file(), line }.into());
        let block = self.current();
        self.function.blocks[block].push(Inst { dst, op, site });
    }

    fn line(&mut self, line: &mut Tokens<'a>) -> Result<()> {
        while line.is_name(0) && line.peek(1) == ":" {
            self.define_label(line)?;
        }
        if line.is_done() {
            return Ok(());
        }
        if self.is_at_address(line) {
            let address = self.address(line)?;
            line.expect("=")?;
            let value = self.value(line)?;
            self.emit(None, Operation::Store(address, value));
        } else if line.is_name(0) && line.peek(1) == "=" {
            let dst = self.var(line)?;
            line.advance();
            let op = self.expression(line)?;
            self.emit(Some(dst), op);
        } else if is_at_call(line) {
            let op = self.call(line)?;
            self.emit(None, op);
        } else {
            self.keyword_statement(line)?;
        }
        Ok(())
    }

    fn keyword_statement(&mut self, line: &mut Tokens<'a>) -> Result<()> {
        let op = match line.advance() {
            ".line" => return self.source_line(line),
            "local" => return self.local(line),
            "float" => return self.floats(line),
            "if" => return self.branch(line),
            "goto" => Operation::Jump(self.label(line)?.block),
            "return" if line.is_done() => Operation::Return(None),
            "return" => {
                let value = self.value(line)?;
                self.function.result = self.function.result.or(Some(self.function.class_of(value)));
                Operation::Return(Some(value))
            }
            "tailcall" => {
                Operation::TailCall(self.scope.function(line)?, list(line, |it| self.operand(it))?)
            }
            other => return line.fail(format!("expected an instruction, found `{other}`")),
        };
        self.emit(None, op);
        Ok(())
    }

    fn source_line(&mut self, line: &mut Tokens<'a>) -> Result<()> {
        let file = line.count()?;
        let Some(source) = self.scope.module.files.get_mut(file as usize) else {
            return line.fail(format!("no `.file` has number {file}"));
        };
        let number = line.count()?;
        source.lines.extend(line.comment.map(|text| (number, text.into())));
        let inlined_from =
            if line.eat("in") { Some(self.scope.inlined(line.name()?)) } else { None };
        self.stated_site = Some(Site { position: Position { file, line: number }, inlined_from });
        Ok(())
    }

    fn floats(&mut self, line: &mut Tokens<'a>) -> Result<()> {
        loop {
            let var = self.var(line)?;
            if self.function.vars[var].home.is_some() {
                return line.fail("a static has the class of its declaration");
            }
            self.function.vars[var].class = Class::Float;
            if !line.eat(",") {
                return Ok(());
            }
        }
    }

    fn local(&mut self, line: &mut Tokens<'a>) -> Result<()> {
        let name = line.proper_name()?;
        if self.base_named(name).is_some() || self.vars.contains_key(name) {
            return line.fail(format!("`{name}` is already in use"));
        }
        line.expect("[")?;
        let object = FrameObject { name: name.into(), words: line.count()? };
        self.objects.insert(name, self.function.objects.push(object));
        line.expect("]")
    }

    fn label(&mut self, line: &mut Tokens<'a>) -> Result<&mut Label> {
        let name = line.name()?;
        Ok(self.labels.entry(name).or_insert_with(|| Label {
            block: self.function.blocks.push(Vec::new()),
            undefined: line.fail::<()>(format!("there is no label `{name}`")).err(),
        }))
    }

    fn define_label(&mut self, line: &mut Tokens<'a>) -> Result<()> {
        let label = self.label(line)?;
        if label.undefined.take().is_none() {
            return line.fail("this label is defined twice");
        }
        let block = label.block;
        line.advance();
        if self.is_open() && !self.is_blank() {
            self.emit(None, Operation::Jump(block));
        }
        self.order.push(block);
        Ok(())
    }

    fn branch(&mut self, line: &mut Tokens<'a>) -> Result<()> {
        let condition = match self.expression(line)? {
            Operation::Copy(Operand::Var(var)) => var,
            op => self.compute(op),
        };
        line.expect("goto")?;
        let nonzero = self.label(line)?.block;
        if line.eat("else") {
            let zero = self.label(line)?.block;
            self.emit(None, Operation::Branch(condition, [nonzero, zero]));
        } else {
            let following = self.function.blocks.push(Vec::new());
            self.emit(None, Operation::Branch(condition, [nonzero, following]));
            self.order.push(following);
        }
        Ok(())
    }

    fn compute(&mut self, op: Operation) -> Var {
        let result = self.function.temporary(self.class_of_result(&op));
        self.emit(Some(result), op);
        result
    }

    /// A callee's body may come later, so a function that returns a float must say so in its header.
    fn class_of_result(&self, op: &Operation) -> Class {
        match op.callee() {
            Some(callee) if callee == self.id => self.function.result.unwrap_or_default(),
            Some(callee) => self.scope.module.functions[callee].result.unwrap_or_default(),
            None => self.function.result_of(op),
        }
    }

    fn value(&mut self, line: &mut Tokens<'a>) -> Result<Operand> {
        Ok(match self.expression(line)? {
            Operation::Copy(operand) => operand,
            op => self.compute(op).into(),
        })
    }

    fn expression(&mut self, line: &mut Tokens<'a>) -> Result<Operation> {
        if is_at_call(line) {
            return self.call(line);
        }
        if self.is_at_address(line) {
            return self.address(line).map(Operation::Load);
        }
        if let ("&", Some(&object)) = (line.peek(0), self.objects.get(line.peek(1))) {
            line.expect("&")?;
            line.name()?;
            line.expect("[")?;
            let index = self.operand(line)?;
            line.expect("]")?;
            return Ok(Operation::FrameAddress(object, unit(line)?, index));
        }
        self.arithmetic(line)
    }

    fn arithmetic(&mut self, line: &mut Tokens<'a>) -> Result<Operation> {
        for (mark, op, right) in [("!", BinaryOp::Eq, 0), ("~", BinaryOp::Xor, -1)] {
            if line.eat(mark) {
                return Ok(Operation::Binary(op, self.operand(line)?, right.into()));
            }
        }
        if line.eat("*") {
            return line.fail("a load through `p` is written `[p]`");
        }
        let is_negation = line.peek(0) == "-" && line.is_name(1);
        let mut left = if is_negation { 0.into() } else { self.operand(line)? };
        if let Ok(op) = line.peek(0).parse() {
            line.advance();
            return Ok(Operation::FloatBinary(op, left, self.operand(line)?));
        }
        let Some(op) = operator(line)? else { return Ok(Operation::Copy(left)) };
        // `a + b + c` is two instructions. Mixed operators would need precedence.
        loop {
            line.advance();
            let operation = Operation::Binary(op, left, self.operand(line)?);
            match operator(line)? {
                Some(next) if next == op => left = self.compute(operation).into(),
                Some(_) => {
                    return line.expected("one kind of operator, and a new line for another");
                }
                None => return Ok(operation),
            }
        }
    }

    fn call(&mut self, line: &mut Tokens<'a>) -> Result<Operation> {
        if line.is_name(0) {
            return Ok(Operation::Call(
                self.scope.function(line)?,
                list(line, |it| self.operand(it))?,
            ));
        }
        if line.eat("(") {
            line.expect("*")?;
            let pointer = self.operand(line)?;
            line.expect(")")?;
            return Ok(Operation::CallIndirect(pointer, list(line, |it| self.operand(it))?));
        }
        let name = line.advance();
        let bare_name = name.strip_prefix('@').unwrap_or_default();
        line.expect("(")?;
        let op = match name {
            "@getchar" => Operation::Service(Service::GetChar),
            "@putchar" => Operation::Service(Service::PutChar(self.operand(line)?)),
            "@argument" => Operation::Service(Service::Argument(self.operand(line)?)),
            "@print" => Operation::Service(Service::Print(line.text()?)),
            "@scan" => Operation::Service(Service::Scan(line.text()?)),
            "@exit" => Operation::Exit(self.operand(line)?),
            "@abort" => Operation::Abort(line.text()?),
            "@high" => Operation::HighResult,
            "@returnhigh" => Operation::ReturnHigh(self.operand(line)?),
            _ if let Ok(function) = bare_name.parse() => {
                Operation::FloatUnary(function, self.operand(line)?)
            }
            _ if let Ok(routine) = bare_name.parse() => {
                Operation::Service(Service::Routine(routine))
            }
            _ => return line.fail(format!("there is no service `{name}`")),
        };
        line.expect(")").map(|()| op)
    }

    fn base_named(&self, name: &str) -> Option<Base> {
        let global = self.scope.globals.get(name).copied();
        let data = global.filter(|&it| self.scope.module.globals[it].storage != Storage::Static);
        self.objects.get(name).map(|&object| Base::Frame(object)).or(data.map(Base::Global))
    }

    fn is_at_address(&self, line: &Tokens) -> bool {
        let is_keyword = line.is_name(1) || line.peek(1) == "(";
        line.peek(0) == "["
            || line.peek(1) == "["
            || self.base_named(line.peek(0)).is_some() && !is_keyword
    }

    fn address(&mut self, line: &mut Tokens<'a>) -> Result<Address> {
        let mut base = Base::Absolute;
        if line.is_name(0) {
            let name = line.name()?;
            let undeclared = || line.fail(format!("`{name}` is not declared as `data` or `local`"));
            base = self.base_named(name).map_or_else(undeclared, Ok)?;
        }
        let mut address = Address {
            base,
            index: None,
            offset: 0,
            unit: Unit::Word,
            width: Width::Word,
            is_volatile: false,
        };
        if line.eat("[") {
            if line.is_name(0) {
                address.index = Some(self.var(line)?);
            }
            if address.index.is_none() || line.eat("+") || line.peek(0) == "-" {
                address.offset = line.integer()?;
            }
            line.expect("]")?;
            address.width = width(line)?;
            address.unit = address.width.unit();
            if line.peek(1) == "bytes" && line.eat(":") {
                line.advance();
                address.unit = Unit::Byte;
            }
            address.is_volatile = line.eat(":");
            if address.is_volatile {
                line.expect("volatile")?;
            }
        }
        Ok(address)
    }

    fn operand(&mut self, line: &mut Tokens<'a>) -> Result<Operand> {
        if line.is_name(0) {
            self.var(line).map(Operand::Var)
        } else if let Some(bits) = line.real() {
            Ok(Operand::Real(bits))
        } else {
            self.scope.constant(line).map(Operand::Const)
        }
    }

    fn var(&mut self, line: &mut Tokens<'a>) -> Result<Var> {
        let name = line.name()?;
        match self.base_named(name) {
            Some(_) => line.fail(format!("`{name}` is in memory; load it into a variable first")),
            None => Ok(self.var_named(name)),
        }
    }

    fn var_named(&mut self, name: &'a str) -> Var {
        *self.vars.entry(name).or_insert_with(|| {
            let home = self.scope.globals.get(name).copied();
            let class = home.map_or(Class::Integer, |home| self.scope.module.globals[home].class());
            self.function.vars.push(VarData {
                name: (!name.starts_with('%')).then(|| name.into()),
                home,
                class,
            })
        })
    }
}
