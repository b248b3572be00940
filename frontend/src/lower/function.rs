//! Builds one function's blocks.

use super::data::{HIGH_SUFFIX, LOW_SUFFIX};
use super::lvalues::Lvalue;
use super::objects::{OpenBlock, Temporaries};
use super::pointers::Pointer;
use super::scalars::{Pair, Scalar};
use super::switches::Dispatcher;
use super::{ModuleBuilder, PendingFunction, Role, class_of};
use crate::source::Span;
use crate::typed::{Body, LabelId, LocalId};
use crate::types::{Int, Type};
use cranelift_entity::SecondaryMap;
use quadc_midend::tac::{
    Base, BinaryOp, Block, Class, Function, GlobalId, Hint, Inst, Operand, Operation, Position,
    Routine, Service, Site, Var, VarData,
};
use rustc_hash::FxHashMap;

pub(super) fn lower_function(builder: &mut ModuleBuilder, pending: PendingFunction) {
    let PendingFunction { id, slot, role } = pending;
    let source = &builder.program.functions[id];
    let body = source.body.as_ref().expect("only defined functions are lowered");
    let mut function = std::mem::take(&mut builder.module.functions[slot]);
    function.result = body.signature.result.is_scalar().then(|| class_of(&body.signature.result));
    let mut lowerer = Lowerer {
        position: builder.position(body.span),
        order: vec![function.blocks.push(Vec::new())],
        builder,
        body,
        function,
        locals: SecondaryMap::new(),
        statics: FxHashMap::default(),
        labels: SecondaryMap::new(),
        declarations: Vec::new(),
        clock: 0,
        block: OpenBlock::default(),
        temporaries: Temporaries::default(),
        marks: Vec::new(),
        unexpected: None,
        dispatcher: None,
        result: None,
        role,
    };
    if role == Role::Startup {
        lowerer.start_hooks();
    }
    lowerer.receive_parameters();
    if body.has_variable_arrays {
        lowerer.push_mark();
    }
    lowerer.statements(&body.statements);
    lowerer.at(body.closing_brace);
    lowerer.leave(None);
    lowerer.place_dispatcher();
    builder.module.functions[slot] = lowerer.finish();
}

pub(super) struct Lowerer<'l, 'a> {
    pub builder: &'l mut ModuleBuilder<'a>,
    pub body: &'a Body,
    pub function: Function,
    /// The blocks as they are laid out; instructions go to the last.
    order: Vec<Block>,
    position: Position,
    locals: SecondaryMap<LocalId, Option<Lvalue>>,
    statics: FxHashMap<GlobalId, Var>,
    labels: SecondaryMap<LabelId, Option<Block>>,
    /// Where each variable without an initialiser is declared.
    declarations: Vec<(Block, usize, Inst)>,
    /// It measures the lifetimes of [objects](super::objects).
    pub clock: u32,
    pub block: OpenBlock,
    pub temporaries: Temporaries,
    /// The [marks](super::stack_marks) that are in scope, outermost first.
    pub marks: Vec<Var>,
    /// Inside a `__builtin_expect`: where the outcome that it does not expect leads.
    pub unexpected: Option<Block>,
    pub dispatcher: Option<Dispatcher>,
    /// Where to copy a structure that the function returns.
    pub result: Option<Pointer>,
    pub role: Role,
}

impl Lowerer<'_, '_> {
    /// A structure is passed as the address of a copy, and returned through a first parameter.
    fn receive_parameters(&mut self) {
        let (body, result) = (self.body, &self.body.signature.result);
        if result.record().is_some() {
            let address = self.named_variable("result", Class::Integer);
            self.function.params.push(address);
            self.result = Some(Pointer::from_operand(address));
        }
        let count = body.signature.params.as_ref().map_or(0, Vec::len)
            + usize::from(body.signature.is_variadic);
        for (index, (id, local)) in body.locals.iter().take(count).enumerate() {
            let received = self.named_lvalue(&local.name, &local.ty);
            if self.role == Role::Startup {
                let value = self.argument_of_main(index);
                let value = self.convert(value.into(), &Int::Int.into(), &local.ty, None);
                self.write(received, &local.ty, value);
            } else {
                self.function.params.extend(received.variables());
                if let Lvalue::Variable(var) = received {
                    self.function.vars[var].is_restrict = local.is_restrict;
                }
            }
            let value = self.read(received, &local.ty, None);
            // A parameter stays where it arrived, unless it must be in memory.
            if local.ty.record().is_some() {
                self.locals[id] = Some(Lvalue::Memory(Pointer::from_operand(value.single())));
            } else if self.is_candidate(id) {
                self.locals[id] = Some(received);
            } else {
                let lvalue = self.local(id);
                self.write(lvalue, &local.ty, value);
            }
        }
    }

    /// `argc`, `argv`, or an empty environment: the null pointer at the end of `argv`.
    fn argument_of_main(&mut self, index: usize) -> Var {
        let mut ask = |routine| self.compute(None, Operation::Service(Service::Routine(routine)));
        match index {
            0 => ask(Routine::Argc),
            1 => ask(Routine::Argv),
            _ => {
                let (argv, argc) = (ask(Routine::Argv), ask(Routine::Argc));
                self.binary(None, BinaryOp::Add4, argv, argc)
            }
        }
    }

    fn finish(mut self) -> Function {
        // A variable that may be read unassigned starts at zero, from its declaration on.
        if !self.declarations.is_empty() {
            let undefined = self.function.undefined_variables();
            for (block, index, zero) in self.declarations.into_iter().rev() {
                if zero.dst.is_some_and(|var| undefined.binary_search(&var).is_ok()) {
                    self.function.blocks[block].insert(index, zero);
                }
            }
        }
        self.function.reorder_blocks(&self.order);
        self.function.remove_unreachable_blocks();
        self.function.zero_undefined_variables();
        self.function
    }

    pub fn at(&mut self, span: Span) {
        self.position = self.builder.position(span);
    }

    pub fn new_block(&mut self) -> Block {
        self.function.blocks.push(Vec::new())
    }

    pub fn label(&mut self, label: LabelId) -> Block {
        *self.labels[label].get_or_insert_with(|| self.function.blocks.push(Vec::new()))
    }

    /// The block that is open for instructions. Code after a jump gets a new, unreachable one.
    fn open_block(&mut self) -> Block {
        if self.is_closed() {
            let block = self.new_block();
            self.order.push(block);
        }
        self.order[self.order.len() - 1]
    }

    fn is_closed(&self) -> bool {
        self.function.blocks[self.order[self.order.len() - 1]]
            .last()
            .is_some_and(|it| it.op.is_terminator())
    }

    pub fn emit(&mut self, dst: Option<Var>, op: Operation) {
        let block = self.open_block();
        let site = Site { hint: self.hint_for(&op), ..self.position.into() };
        self.function.blocks[block].push(Inst { dst, op, site });
    }

    fn hint_for(&self, op: &Operation) -> Option<Hint> {
        match *op {
            Operation::Branch(_, [first, _]) if self.unexpected == Some(first) => {
                Some(Hint::Unlikely)
            }
            Operation::Branch(_, [_, second]) if self.unexpected == Some(second) => {
                Some(Hint::Likely)
            }
            Operation::Call(callee, _) if self.builder.is_rarely_called[callee] => {
                Some(Hint::Unlikely)
            }
            _ => None,
        }
    }

    pub fn jump(&mut self, to: Block) {
        if !self.is_closed() {
            self.emit(None, Operation::Jump(to));
        }
    }

    /// Continues in `block`, which the code so far falls into.
    pub fn start(&mut self, block: Block) {
        self.jump(block);
        self.order.push(block);
    }

    /// Computes into `dst`, or else into a new temporary.
    pub fn compute(&mut self, dst: Option<Var>, op: Operation) -> Var {
        let dst = dst.unwrap_or_else(|| self.function.temporary(self.function.result_of(&op)));
        self.emit(Some(dst), op);
        dst
    }

    pub fn binary(
        &mut self,
        dst: Option<Var>,
        op: BinaryOp,
        left: impl Into<Operand>,
        right: impl Into<Operand>,
    ) -> Var {
        self.compute(dst, Operation::Binary(op, left.into(), right.into()))
    }

    pub fn declare_unassigned(&mut self, var: Var) {
        let block = self.open_block();
        let zero = Inst {
            dst: Some(var),
            op: Operation::Copy(Operand::zero(self.function.class_of(var))),
            site: self.position.into(),
        };
        self.declarations.push((block, self.function.blocks[block].len(), zero));
    }

    pub fn named_variable(&mut self, name: &str, class: Class) -> Var {
        self.function.vars.push(VarData { name: Some(name.into()), class, ..VarData::default() })
    }

    fn named_lvalue(&mut self, name: &str, ty: &Type) -> Lvalue {
        if !ty.is_wide() {
            return Lvalue::Variable(self.named_variable(name, class_of(ty)));
        }
        let [low, high] = [LOW_SUFFIX, HIGH_SUFFIX]
            .map(|it| self.named_variable(&format!("{name}{it}"), Class::Integer));
        Lvalue::Pair { low, high }
    }

    pub fn temporary_lvalue(&mut self, ty: &Type) -> Lvalue {
        let low = self.function.temporary(class_of(ty));
        if ty.is_wide() {
            Lvalue::Pair { low, high: self.function.temporary(Class::Integer) }
        } else {
            Lvalue::Variable(low)
        }
    }

    fn is_candidate(&self, id: LocalId) -> bool {
        let local = &self.body.locals[id];
        local.ty.is_scalar() && !local.ty.is_volatile && !local.is_address_taken
    }

    pub fn local(&mut self, id: LocalId) -> Lvalue {
        let local = &self.body.locals[id];
        let lvalue = self.locals[id].unwrap_or_else(|| match self.is_candidate(id) {
            true => self.named_lvalue(&local.name, &local.ty),
            false => Lvalue::Memory(self.reserve_local(&local.name, &local.ty)),
        });
        self.locals[id] = Some(lvalue);
        match lvalue {
            Lvalue::Memory(space @ Pointer { base: Base::Frame(_), .. }) => {
                Lvalue::Memory(self.align_within(space, &local.ty))
            }
            _ => lvalue,
        }
    }

    pub fn static_variable(&mut self, home: GlobalId) -> Var {
        let class = self.builder.module.globals[home].class();
        *self.statics.entry(home).or_insert_with(|| {
            self.function.vars.push(VarData { home: Some(home), class, ..VarData::default() })
        })
    }

    pub fn snapshot_value(&mut self, value: Scalar) -> Scalar {
        match value {
            Scalar::Single(operand) => self.snapshot(operand).into(),
            Scalar::Pair(Pair { low, high }) => {
                Pair::new(self.snapshot(low), self.snapshot(high)).into()
            }
        }
    }

    /// A copy of the operand that a call cannot change.
    pub fn snapshot(&mut self, operand: Operand) -> Operand {
        match operand.var().filter(|&var| self.function.vars[var].home.is_some()) {
            Some(_) => self.compute(None, Operation::Copy(operand)).into(),
            None => operand,
        }
    }
}
