//! Selects the instructions for one block. Only `Move` touches memory, and at most once.

use crate::Allocated;
use crate::frame::{Frame, outgoing_argument, register};
use crate::link_register::{LinkPlan, Transfer};
use quadc_midend::regalloc::{Edit, Location, Op, OpId, Reg, Step, sequence_moves};
use quadc_midend::tac::{
    self, Base, BinaryOp, Block, FuncId, Inst, Operand, Operation, Service, Unit, Var, Width,
};
use quadc_vm::{
    Address, Constant, Instruction, Narrow, Operator, Position, Register, Span, Statement, Symbol,
    Value,
};
use std::sync::Arc;

/// A block's code, less the branches that end it.
#[derive(Default)]
pub(crate) struct BlockCode {
    pub statements: Vec<Statement>,
    /// The op that each statement was made for.
    pub ops: Vec<OpId>,
    pub calls: Vec<CallSite>,
    /// The loads and stores that the convention alone causes, weighted by frequency.
    pub convention_traffic: f64,
}

/// A call or a tail call.
#[derive(Clone, Copy)]
pub(crate) struct CallSite {
    pub statement: usize,
    pub callee: FuncId,
    /// Its place in the TAC block.
    pub index: usize,
}

pub(crate) fn select(input: Allocated, frame: &Frame, link: &LinkPlan, block: Block) -> BlockCode {
    let problem = input.problem;
    let mut selector =
        Selector { input, frame, id: problem.first_op(block), code: BlockCode::default() };
    if block == Block::ENTRY {
        selector.move_stack_pointer(Operator::Sub);
    }
    selector.transfer_link(link.at_start[block]);
    for (id, op) in problem.ops_in(block) {
        selector.id = id;
        let step = &input.allocation[id];
        let (before, after) = input.labels[id].split_at(step.before.len());
        for (&edit, &var) in step.before.iter().zip(before) {
            selector.edit(edit, var);
        }
        if id == problem.last_op(block) {
            selector.transfer_link(link.at_end[block]);
        }
        selector.op(op, step);
        for (&edit, &var) in step.after.iter().zip(after) {
            selector.edit(edit, var);
        }
    }
    selector.code
}

pub(crate) fn position(op: &Op) -> Position {
    Position { file: op.origin.position.file, line: op.origin.position.line }
}

pub(crate) fn constant(constant: tac::Constant) -> Constant {
    let symbol = constant
        .global
        .map(|(global, unit)| (per_word(unit) as u8, Symbol::from_u32(global.as_u32())));
    Constant { symbol, offset: constant.offset }
}

fn per_word(unit: Unit) -> i32 {
    4 / unit.bytes()
}

struct Selector<'a> {
    input: Allocated<'a>,
    frame: &'a Frame,
    /// The op being translated.
    id: OpId,
    code: BlockCode,
}

impl Selector<'_> {
    fn emit(&mut self, instruction: Instruction, note: Option<Arc<str>>) {
        let position = position(self.input.problem.op(self.id));
        self.code.statements.push(Statement { instruction, position, note });
        self.code.ops.push(self.id);
    }

    fn quad(&mut self, to: Address, operator: Operator, a: impl Into<Value>, b: impl Into<Value>) {
        self.emit(Instruction::Quad(to, operator, a.into(), b.into()), None);
    }

    fn name(&self, var: Option<Var>) -> Option<Arc<str>> {
        var.map(|var| self.input.problem.variable(var).name.clone())
    }

    fn move_stack_pointer(&mut self, operator: Operator) {
        if self.frame.size > 0 {
            self.quad(
                Address::Register(Register::STACK),
                operator,
                Register::STACK,
                self.frame.size,
            );
        }
    }

    fn convention_move(&mut self, to: Address, from: Value, note: &str) {
        self.code.convention_traffic += self.input.problem.op(self.id).frequency;
        self.emit(Instruction::Move(to, from), Some(note.into()));
    }

    fn transfer_link(&mut self, transfer: Option<Transfer>) {
        let (link, word) = (Address::Register(Register::LINK), self.frame.link());
        match transfer {
            Some(Transfer::Save) => self.convention_move(word, link.into(), "%link"),
            Some(Transfer::Restore) => self.convention_move(link, word.into(), "%link"),
            None => {}
        }
    }

    #[deny(clippy::wildcard_enum_match_arm, reason = "a new kind of edit needs an arm here")]
    fn edit(&mut self, edit: Edit, var: Option<Var>) {
        match edit {
            Edit::Move { from, to } if from == to => {}
            Edit::Move { from, to } => {
                let instruction =
                    Instruction::Move(self.frame.address(to), self.frame.address(from).into());
                self.emit(instruction, self.name(var));
            }
            Edit::Swap(a, b) => {
                for to in [a, b, a] {
                    self.quad(
                        Address::Register(register(to)),
                        Operator::Xor,
                        register(a),
                        register(b),
                    );
                }
            }
            _ => unreachable!("the backend knows every kind of edit"),
        }
    }

    fn op(&mut self, op: &Op, step: &Step) {
        let inst: &Inst = &self.input.function.blocks[op.origin.block][op.origin.index];
        let frame = self.frame;
        let mut places = step.uses.iter().map(|&location| frame.address(location));
        let mut value = |operand: Operand| match operand {
            Operand::Const(value) => Value::Immediate(constant(value)),
            Operand::Var(_) => places.next().expect("the checker counts the uses").into(),
        };
        let to =
            step.def.map_or(Address::Register(Register::ZERO), |location| frame.address(location));
        if let Some(index) = op.origin.stack_argument {
            let to = outgoing_argument(self.input.problem.convention(), index);
            return self.convention_move(to, value(inst.op.operands()[index]), "%argument");
        }
        match inst.op {
            Operation::Copy(Operand::Var(source)) => {
                if let Some(to) = step.def {
                    let moved = if step.uses[0].is_memory() { Some(source) } else { op.def };
                    self.edit(Edit::copy(step.uses[0], to), moved);
                }
            }
            Operation::Copy(source) => {
                self.emit(Instruction::Move(to, value(source)), self.name(op.def))
            }
            Operation::Binary(op, left, right) => {
                self.quad(to, operator(op), value(left), value(right))
            }
            Operation::Load(from) => {
                let address = self.address(from, from.index.map(|index| value(index.into())));
                self.emit(Instruction::Move(to, address.into()), None);
            }
            Operation::Store(to, source) => {
                let address = self.address(to, to.index.map(|index| value(index.into())));
                self.emit(Instruction::Move(address, value(source)), None);
            }
            Operation::FrameAddress(object, unit, index) => {
                self.frame_address(to, frame.object(object), unit, value(index))
            }
            Operation::Service(Service::GetChar) => self.emit(Instruction::GetChar(to), None),
            Operation::Service(Service::PutChar(byte)) => {
                self.emit(Instruction::PutChar(value(byte)), None)
            }
            Operation::Service(Service::Argument(word)) => {
                self.emit(Instruction::Argument(value(word)), None)
            }
            Operation::Service(Service::Print(ref format)) => {
                self.emit(Instruction::Print(to, format.clone()), None)
            }
            Operation::Service(Service::Scan(ref format)) => {
                self.emit(Instruction::Scan(to, format.clone()), None)
            }
            Operation::Exit(exit_code) => self.emit(Instruction::Halt(value(exit_code)), None),
            Operation::Abort(ref message) => self.emit(Instruction::Abort(message.clone()), None),
            Operation::Call(callee, _) => {
                self.pass_operands(op, step, inst);
                self.jump_to(callee, op, Instruction::JumpSubroutine(0));
                if let Some(to) = step.def {
                    self.edit(Edit::copy(Reg::RESULT, to), op.def);
                }
            }
            Operation::Return(_) | Operation::TailCall(..) => {
                self.pass_operands(op, step, inst);
                self.move_stack_pointer(Operator::Add);
                match inst.op.callee() {
                    Some(callee) => {
                        self.jump_to(callee, op, Instruction::BranchIfZero(Register::ZERO, 0))
                    }
                    None => self.emit(Instruction::BranchIndirect(Register::LINK), None),
                }
            }
            Operation::Jump(_) | Operation::Branch(..) => {}
        }
    }

    /// The linker fills in the offset.
    fn jump_to(&mut self, callee: FuncId, op: &Op, jump: Instruction) {
        let statement = self.code.statements.len();
        self.code.calls.push(CallSite { statement, callee, index: op.origin.index });
        self.emit(jump, Some(self.input.module.functions[callee].name.as_str().into()));
    }

    /// Moves arguments, or a result and the callee-saved values, to their registers all at once.
    fn pass_operands(&mut self, op: &Op, step: &Step, inst: &Inst) {
        let moves: Vec<(Location, Location)> =
            step.uses.iter().zip(&op.passed_in).map(|(&from, &to)| (from, to.into())).collect();
        for edit in sequence_moves(&moves) {
            let is_its_target = |&(_, to): &(Location, Location)| matches!(edit, Edit::Move { to: it, .. } if it == to);
            self.edit(edit, moves.iter().position(is_its_target).map(|index| op.uses[index]));
        }
        for (operand, reg) in
            inst.op.operands().into_iter().zip(self.input.problem.convention().caller_saved())
        {
            if let Operand::Const(value) = operand {
                self.emit(
                    Instruction::Move(
                        Address::Register(register(reg)),
                        Value::Immediate(constant(value)),
                    ),
                    None,
                );
            }
        }
    }

    fn address(&self, address: tac::Address, index: Option<Value>) -> Address {
        let unit = address.unit;
        let index = if let Some(Value::At(Address::Register(index))) = index {
            index
        } else {
            Register::ZERO
        };
        let (base, offset) = match address.base {
            Base::Absolute => (index, address.offset.into()),
            Base::Global(global) => (
                index,
                constant(tac::Constant { global: Some((global, unit)), offset: address.offset }),
            ),
            Base::Frame(object) => (
                Register::STACK,
                (self.frame.object(object) * per_word(unit)).wrapping_add(address.offset).into(),
            ),
        };
        let is_in_bytes = unit == Unit::Byte;
        match address.width {
            Width::Word if is_in_bytes => Address::Span(Span::Word, base, offset),
            Width::I16 if is_in_bytes => Address::Span(Span::SignedHalf, base, offset),
            Width::U16 if is_in_bytes => Address::Span(Span::Half, base, offset),
            Width::Word if base == Register::ZERO => Address::Memory(offset),
            Width::Word if offset == 0.into() && base != Register::STACK => Address::Indirect(base),
            Width::Word => Address::IndirectOffset(base, offset),
            Width::I8 => Address::Narrow(Narrow::SignedByte, base, offset),
            Width::U8 => Address::Narrow(Narrow::Byte, base, offset),
            Width::I16 => Address::Narrow(Narrow::SignedHalf, base, offset),
            Width::U16 => Address::Narrow(Narrow::Half, base, offset),
        }
    }

    /// `to = (stack pointer + words) * scale + index`, with no register but `to` to work in.
    fn frame_address(&mut self, to: Address, words: i32, unit: Unit, index: Value) {
        let offset = words * per_word(unit);
        // A constant index joins the object's offset, which saves the second instruction.
        let (index, offset) = match index {
            Value::Immediate(index) => (index.offset.wrapping_add(offset).into(), 0),
            _ => (index, offset),
        };
        match unit {
            Unit::Word if let Value::Immediate(_) = index => {
                self.quad(to, Operator::Add, Register::STACK, index)
            }
            Unit::Word => self.quad(to, Operator::Add, index, Register::STACK),
            Unit::Half => self.quad(to, Operator::Add2, index, Register::STACK),
            Unit::Byte => self.quad(to, Operator::Add4, index, Register::STACK),
        }
        if offset != 0 {
            self.quad(to, Operator::Add, to, offset);
        }
    }
}

fn operator(op: BinaryOp) -> Operator {
    macro_rules! same_names {
        ($($name:ident)*) => {
            match op { $(BinaryOp::$name => Operator::$name,)* }
        };
    }
    same_names!(Add Add2 Add4 Add8 Sub Mul Div DivU Rem RemU And Or Xor Shl Shr ShrU Ror Extend Eq Ne Lt Le Gt Ge LtU LeU GtU GeU)
}
