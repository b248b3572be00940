//! Goes through one block, and gives each piece a register as it begins.

use super::Assignment;
use super::pieces::{PieceId, Pieces};
use crate::allocators::toolkit::plan::Plan;
use crate::regalloc::{Edit, Op, OpId, Problem, Reg, RegSet, Step};
use crate::support::IdRange;
use crate::tac::{Block, Var};

/// A piece that is under way, and the register that it is in now.
#[derive(Clone, Copy)]
struct Resident {
    var: Var,
    piece: PieceId,
    reg: Reg,
}

pub(super) struct Walk<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    pieces: &'a Pieces,
    /// The block's pieces that have yet to begin. They begin in the order of their numbers.
    coming: IdRange<PieceId>,
    residents: Vec<Resident>,
}

impl<'a> Walk<'a> {
    /// Places the pieces that the block starts with. `before` is where a predecessor has them.
    pub fn enter(
        problem: &'a Problem,
        plan: &'a Plan,
        pieces: &'a Pieces,
        block: Block,
        before: &Assignment,
    ) -> Self {
        let coming = pieces.of_block(block);
        let mut walk = Self { problem, plan, pieces, coming, residents: Vec::new() };
        // Coloured pieces never clash, so they go first.
        let mut uncoloured = Vec::new();
        for &var in &plan.entry[block] {
            let piece = walk.next_piece(var);
            match pieces[piece].colour {
                Some(reg) => walk.residents.push(Resident { var, piece, reg }),
                None => uncoloured.push(piece),
            }
        }
        // The others stay where they were if they can.
        for piece in uncoloured {
            let (var, free) = (pieces[piece].var, walk.free());
            let same = before.register_of(var).filter(|&reg| free.contains(reg));
            let reg = same.unwrap_or_else(|| walk.least_contested(piece, free));
            walk.residents.push(Resident { var, piece, reg });
        }
        walk
    }

    pub fn assignment(&self) -> Assignment {
        Assignment(self.residents.iter().map(|resident| (resident.var, resident.reg)).collect())
    }

    /// Carries out the plan for one op.
    pub fn step(&mut self, id: OpId, op: &Op) -> Step {
        let (problem, plan) = (self.problem, &self.plan.ops[id]);
        let memory = |var| problem.variable(var).memory;
        let mut step = Step::default();

        // Stores and evictions make room for the loads.
        for &var in &plan.stores {
            step.before.push(Edit::copy(self.register_of(var), memory(var)));
        }
        self.residents.retain(|resident| !plan.evictions.contains(&resident.var));
        for &var in &plan.loads {
            let reg = self.begin(var, self.free(), &mut step.before);
            step.before.push(Edit::copy(memory(var), reg));
        }

        // The op reads its operands, and what does not outlive it gives up its register.
        step.uses = op.uses.iter().map(|&var| self.register_of(var).into()).collect();
        let free_before_op = self.free();
        self.residents.retain(|resident| self.plan.survives(problem, id, resident.var));
        self.leave_clobbered_registers(op, &mut step);

        // The result takes a register, unless it goes straight to memory.
        let Some(def) = op.def else { return step };
        if self.plan.writes_memory(problem, id) {
            step.def = Some(memory(def));
            return step;
        }
        // A value that makes way moves before the op, so not into an operand's register. Around a
        // call nothing makes way, since the values have only just been put where they are safe.
        let spare = if op.is_call() { RegSet::default() } else { free_before_op };
        let reg = self.begin(def, spare, &mut step.before);
        step.def = Some(reg.into());
        if plan.stores_result {
            step.after.push(Edit::copy(reg, memory(def)));
        }
        if !self.plan.keeps_result(problem, id) {
            self.residents.pop();
        }
        step
    }

    fn next_piece(&mut self, var: Var) -> PieceId {
        let piece = self.coming.next().expect("each stay in a register is a piece");
        assert_eq!(self.pieces[piece].var, var, "pieces were numbered by the same walk");
        piece
    }

    fn register_of(&self, var: Var) -> Reg {
        let resident = self.residents.iter().find(|resident| resident.var == var);
        resident.expect("the plan keeps it resident").reg
    }

    fn free(&self) -> RegSet {
        let taken = self.residents.iter().map(|resident| resident.reg).collect();
        self.problem.convention().register_set().without(taken)
    }

    /// Finds a register for the variable's next piece: its colour, if possible. Another value that
    /// is in that register moves to one of `spare`, if there are any.
    fn begin(&mut self, var: Var, spare: RegSet, edits: &mut Vec<Edit>) -> Reg {
        let piece = self.next_piece(var);
        let colour = self.pieces[piece].colour;
        let occupant = self.residents.iter().position(|resident| Some(resident.reg) == colour);
        let reg = match (colour, occupant) {
            (Some(colour), None) => colour,
            (Some(colour), Some(occupant)) if !spare.is_empty() => {
                let elsewhere = self.least_contested(self.residents[occupant].piece, spare);
                edits.push(Edit::copy(colour, elsewhere));
                self.residents[occupant].reg = elsewhere;
                colour
            }
            _ => self.least_contested(piece, self.free()),
        };
        self.residents.push(Resident { var, piece, reg });
        reg
    }

    /// The register among `choices` that no call takes from the piece, and that the pieces which it
    /// will overlap want last.
    fn least_contested(&self, piece: PieceId, choices: RegSet) -> Reg {
        let piece = &self.pieces[piece];
        let newest = self.residents.iter().map(|resident| resident.piece).max();
        let rivals = piece.neighbours.iter().filter(|&&other| Some(other) > newest);
        let wanted_in = |reg| {
            let first = rivals.clone().position(|&other| self.pieces[other].colour == Some(reg));
            first.unwrap_or(usize::MAX)
        };
        let best =
            choices.iter().max_by_key(|&reg| (!piece.clobbered.contains(reg), wanted_in(reg)));
        best.expect("the plan leaves a register free")
    }

    /// Moves each value that outlives the op to a register that does.
    fn leave_clobbered_registers(&mut self, op: &Op, step: &mut Step) {
        for index in 0..self.residents.len() {
            let Resident { piece, reg, .. } = self.residents[index];
            if !op.clobbered.contains(reg) {
                continue;
            }
            // A safe register that is free after the op may still hold one of its operands.
            let safe = self.free().without(op.clobbered);
            let unread = safe.without(step.uses.iter().filter_map(|it| it.register()).collect());
            let target = self.least_contested(piece, if unread.is_empty() { safe } else { unread });
            if unread.contains(target) {
                step.before.push(Edit::copy(reg, target));
            } else {
                swap(reg, target, step);
            }
            self.residents[index].reg = target;
        }
    }
}

/// Exchanges two registers before the op, which then reads its operands from their new places.
fn swap(a: Reg, b: Reg, step: &mut Step) {
    step.before.push(Edit::Swap(a, b));
    for place in &mut step.uses {
        if *place == a.into() {
            *place = b.into();
        } else if *place == b.into() {
            *place = a.into();
        }
    }
}
