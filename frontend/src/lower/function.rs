//! Builds one function's blocks.

use super::Linker;
use super::places::Place;
use super::pointers::Pointer;
use crate::source::Span;
use crate::typed::{Body, FunctionId, LabelId, LocalId};
use crate::types::Type;
use cranelift_entity::SecondaryMap;
use quadc_midend::tac::{
    Base, BinaryOp, Block, FrameObject, Function, GlobalId, Inst, Operand, Operation, Position,
    Var, VarData,
};
use rustc_hash::FxHashMap;

pub(super) fn lower_function(linker: &mut Linker, id: FunctionId) {
    let source = &linker.program.functions[id];
    let body = source.body.as_ref().expect("only defined functions are lowered");
    let slot = linker.function(id);
    let mut function = std::mem::take(&mut linker.module.functions[slot]);
    function.returns_value = body.signature.result.is_scalar();
    let mut lowerer = Lowerer {
        position: linker.position(body.span),
        order: vec![function.blocks.push(Vec::new())],
        linker,
        body,
        function,
        locals: SecondaryMap::new(),
        statics: FxHashMap::default(),
        labels: SecondaryMap::new(),
        declarations: Vec::new(),
        result: None,
        update: [0.into(); 2],
    };
    lowerer.receive_parameters(*source.name == *"main");
    lowerer.statements(&body.statements);
    lowerer.at(body.closing_brace);
    lowerer.emit(None, Operation::Return(lowerer.function.returns_value.then_some(0.into())));
    linker.module.functions[slot] = lowerer.finish();
}

pub(super) struct Lowerer<'l, 'a> {
    pub linker: &'l mut Linker<'a>,
    pub body: &'a Body,
    pub function: Function,
    /// The blocks as they are laid out; instructions go to the last.
    order: Vec<Block>,
    position: Position,
    locals: SecondaryMap<LocalId, Option<Place>>,
    statics: FxHashMap<GlobalId, Var>,
    labels: SecondaryMap<LabelId, Option<Block>>,
    /// Where each variable without an initialiser is declared.
    declarations: Vec<(Block, usize, Inst)>,
    /// Where to copy a structure that the function returns.
    pub result: Option<Pointer>,
    /// The old value and the operand of the compound assignment being lowered.
    pub update: [Operand; 2],
}

impl Lowerer<'_, '_> {
    /// A structure is passed as the address of a copy, and returned through a first parameter.
    fn receive_parameters(&mut self, is_main: bool) {
        let (body, result) = (self.body, &self.body.signature.result);
        if result.record().is_some() {
            let address = self.named_variable("result");
            self.function.params.push(address);
            self.result = Some(Pointer::from_operand(address));
        }
        let count = body.signature.params.as_ref().map_or(0, Vec::len);
        for (index, (id, local)) in body.locals.iter().take(count).enumerate() {
            let var = self.named_variable(&local.name);
            if is_main {
                let value = if index == 0 { 1.into() } else { Operand::Const(self.linker.argv()) };
                self.emit(Some(var), Operation::Copy(value));
            } else {
                self.function.params.push(var);
            }
            if local.ty.record().is_some() {
                self.locals[id] = Some(Place::Memory(Pointer::from_operand(var)));
            } else if self.is_candidate(id) {
                self.locals[id] = Some(Place::Variable(var));
            } else {
                let place = self.local(id);
                self.write(place, &local.ty, var.into());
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
        self.position = self.linker.position(span);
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
        self.function.blocks[block].push(Inst { dst, op, position: self.position });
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
        let dst = dst.unwrap_or_else(|| self.function.temporary());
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
        let zero = Inst { dst: Some(var), op: Operation::Copy(0.into()), position: self.position };
        self.declarations.push((block, self.function.blocks[block].len(), zero));
    }

    fn named_variable(&mut self, name: &str) -> Var {
        self.function.vars.push(VarData { name: Some(name.into()), home: None })
    }

    /// A place in the frame for a value that has no name in the source.
    pub fn new_object(&mut self, name: &str, ty: &Type) -> Pointer {
        let space = self.reserve(name, ty);
        self.align_within(space, ty)
    }

    /// A frame is aligned to a word only, so a type that needs more gets room to spare.
    fn reserve(&mut self, name: &str, ty: &Type) -> Pointer {
        let spare = self.linker.extended_alignment(ty).map_or(0, |bytes| bytes - 4);
        let words = (self.linker.size(ty) + spare).div_ceil(4);
        Pointer::to(Base::Frame(
            self.function.objects.push(FrameObject { name: name.into(), words }),
        ))
    }

    /// The first address in reserved space that suits the type. It is worked out afresh for each
    /// mention, so that it takes no register in between.
    fn align_within(&mut self, space: Pointer, ty: &Type) -> Pointer {
        let Some(bytes) = self.linker.extended_alignment(ty) else { return space };
        let last = self.materialise(space.plus(bytes as i32 - 4), None);
        Pointer::from_operand(self.binary(None, BinaryOp::And, last, -(bytes as i32)))
    }

    fn is_candidate(&self, id: LocalId) -> bool {
        let local = &self.body.locals[id];
        local.ty.is_scalar() && !local.ty.is_volatile && !local.is_address_taken
    }

    pub fn local(&mut self, id: LocalId) -> Place {
        let local = &self.body.locals[id];
        let place = self.locals[id].unwrap_or_else(|| match self.is_candidate(id) {
            true => Place::Variable(self.named_variable(&local.name)),
            false => Place::Memory(self.reserve(&local.name, &local.ty)),
        });
        self.locals[id] = Some(place);
        match place {
            Place::Memory(space @ Pointer { base: Base::Frame(_), .. }) => {
                Place::Memory(self.align_within(space, &local.ty))
            }
            _ => place,
        }
    }

    pub fn static_variable(&mut self, home: GlobalId) -> Var {
        *self
            .statics
            .entry(home)
            .or_insert_with(|| self.function.vars.push(VarData { name: None, home: Some(home) }))
    }

    /// A copy of the operand that a call cannot change.
    pub fn snapshot(&mut self, operand: Operand) -> Operand {
        match operand.var().filter(|&var| self.function.vars[var].home.is_some()) {
            Some(_) => self.compute(None, Operation::Copy(operand)).into(),
            None => operand,
        }
    }
}
