//! A plan's pieces, with their interference and their preferences.

use crate::allocators::toolkit::plan::Plan;
use crate::regalloc::{Op, OpId, Problem, Reg, RegSet};
use crate::support::IdRange;
use crate::tac::{Block, Var};
use cranelift_entity::{PrimaryMap, entity_impl};
use smallvec::SmallVec;
use std::ops::{Index, IndexMut};

/// Within a block, pieces are numbered as they begin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PieceId(u32);
entity_impl!(PieceId);

/// One stay of one value in a register, within one block.
pub(super) struct Piece {
    pub var: Var,
    /// The pieces that it overlaps, in order.
    pub neighbours: SmallVec<[PieceId; 8]>,
    /// The registers that calls clobber while it lasts.
    pub clobbered: RegSet,
    pub hints: SmallVec<[Hint; 1]>,
    pub affinities: SmallVec<[Affinity; 2]>,
    pub colour: Option<Reg>,
}

/// The convention moves the piece to or from this register so often, unless it is there.
#[derive(Clone, Copy)]
pub(super) struct Hint {
    pub reg: Reg,
    pub frequency: f64,
}

/// An edge or a copy moves the piece to or from this one so often, unless they share a register.
#[derive(Clone, Copy)]
pub(super) struct Affinity {
    pub partner: PieceId,
    pub frequency: f64,
}

pub(super) struct Pieces {
    pub all: PrimaryMap<PieceId, Piece>,
    by_block: PrimaryMap<Block, IdRange<PieceId>>,
}

impl Index<PieceId> for Pieces {
    type Output = Piece;

    fn index(&self, id: PieceId) -> &Piece {
        &self.all[id]
    }
}

impl IndexMut<PieceId> for Pieces {
    fn index_mut(&mut self, id: PieceId) -> &mut Piece {
        &mut self.all[id]
    }
}

impl Pieces {
    pub fn new(problem: &Problem, plan: &Plan) -> Self {
        let mut pieces = Self { all: PrimaryMap::new(), by_block: PrimaryMap::new() };
        let exits: PrimaryMap<Block, Vec<PieceId>> =
            problem.cfg().blocks().map(|block| pieces.add_block(problem, plan, block)).collect();

        // A variable that stays resident along an edge would like to stay in one register.
        for (from, to) in problem.cfg().edges() {
            for (&var, entering) in plan.entry[to].iter().zip(pieces.of_block(to)) {
                if let Some(leaving) = pieces.find(&exits[from], var) {
                    pieces.add_affinity(leaving, entering, problem.edge_frequency(from, to));
                }
            }
        }
        // A parameter would like to stay where it arrives.
        let entering: Vec<PieceId> =
            pieces.of_block(Block::ENTRY).take(plan.entry[Block::ENTRY].len()).collect();
        for (var, reg) in problem.arrivals() {
            if let Some(piece) = pieces.find(&entering, var) {
                pieces[piece].hints.push(Hint { reg, frequency: problem.frequency(Block::ENTRY) });
            }
        }
        pieces
    }

    pub fn of_block(&self, block: Block) -> IdRange<PieceId> {
        self.by_block[block]
    }

    fn find(&self, among: &[PieceId], var: Var) -> Option<PieceId> {
        among.iter().copied().find(|&piece| self[piece].var == var)
    }

    fn add_affinity(&mut self, a: PieceId, b: PieceId, frequency: f64) {
        self[a].affinities.push(Affinity { partner: b, frequency });
        self[b].affinities.push(Affinity { partner: a, frequency });
    }

    /// Starts a piece, which overlaps all that are `active`, and joins them.
    fn begin(&mut self, var: Var, active: &mut Vec<PieceId>) -> PieceId {
        let id = self.all.push(Piece {
            var,
            neighbours: SmallVec::from_slice(active),
            clobbered: RegSet::default(),
            hints: SmallVec::new(),
            affinities: SmallVec::new(),
            colour: None,
        });
        for &other in active.iter() {
            self[other].neighbours.push(id);
        }
        active.push(id);
        id
    }

    /// Gives the pieces that reach the block's end.
    fn add_block(&mut self, problem: &Problem, plan: &Plan, block: Block) -> Vec<PieceId> {
        let first = self.all.next_key();
        let mut active = Vec::new();
        for &var in &plan.entry[block] {
            self.begin(var, &mut active);
        }
        for (id, op) in problem.ops_in(block) {
            self.add_op(problem, plan, id, op, &mut active);
        }
        self.by_block.push(IdRange::new(first, self.all.next_key()));
        active
    }

    fn add_op(
        &mut self,
        problem: &Problem,
        plan: &Plan,
        id: OpId,
        op: &Op,
        active: &mut Vec<PieceId>,
    ) {
        let frequency = op.frequency;
        // Before the op, evictions end pieces and loads begin them.
        active.retain(|&piece| !plan.ops[id].evictions.contains(&self[piece].var));
        for &var in &plan.ops[id].loads {
            self.begin(var, active);
        }

        // The op reads its operands, and only the survivors go on.
        for (&var, &reg) in op.uses.iter().zip(&op.passed_in) {
            if let Some(piece) = self.find(active, var) {
                self[piece].hints.push(Hint { reg, frequency });
            }
        }
        let source = op.copy_source().and_then(|var| self.find(active, var));
        active.retain(|&piece| plan.survives(problem, id, self[piece].var));
        for &piece in active.iter() {
            self[piece].clobbered = self[piece].clobbered.union(op.clobbered);
        }

        // The result begins a piece, if only for a moment.
        let Some(def) = op.def.filter(|_| !plan.writes_memory(problem, id)) else { return };
        let result = self.begin(def, active);
        if let Some(source) = source {
            self.add_affinity(source, result, frequency);
        }
        if let Some(reg) = op.result_register() {
            self[result].hints.push(Hint { reg, frequency });
        }
        if !plan.keeps_result(problem, id) {
            active.pop();
        }
    }
}
