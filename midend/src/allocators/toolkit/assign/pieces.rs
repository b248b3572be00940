//! A plan's pieces, and what each would like.

use crate::allocators::toolkit::plan::Plan;
use crate::regalloc::{OpKind, Problem, Reg};
use crate::tac::{Block, Var};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use smallvec::SmallVec;
use std::ops::{Index, IndexMut, Range};

/// Within a block, pieces are numbered as they begin.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PieceId(u32);
entity_impl!(PieceId);

/// One stay of one value in a register, within one block.
pub(super) struct Piece {
    pub var: Var,
    /// The pieces that it overlaps, in order.
    pub neighbours: SmallVec<[PieceId; 8]>,
    pub crosses_call: bool,
    /// Registers that the convention would move it to or from, each with the move's frequency.
    pub wishes: SmallVec<[(Reg, f64); 1]>,
    /// The pieces that an edge or a copy would move it to or from, likewise.
    pub partners: SmallVec<[(PieceId, f64); 2]>,
    pub colour: Option<Reg>,
}

pub(super) struct Pieces {
    pub all: PrimaryMap<PieceId, Piece>,
    spans: SecondaryMap<Block, Range<usize>>,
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
        let mut pieces = Self { all: PrimaryMap::new(), spans: SecondaryMap::new() };
        let exits: Vec<_> =
            problem.cfg().blocks().map(|block| pieces.add_block(problem, plan, block)).collect();
        for (from, exit) in problem.cfg().blocks().zip(&exits) {
            for &to in problem.cfg().successors(from) {
                for (&var, entering) in plan.entry[to].iter().zip(pieces.of_block(to)) {
                    if let Some(leaving) = pieces.find(exit, var) {
                        pieces.pair(leaving, entering, problem.edge_frequency(from, to));
                    }
                }
            }
        }
        let entering: Vec<_> =
            pieces.of_block(Block::ENTRY).take(plan.entry[Block::ENTRY].len()).collect();
        for (var, arrival) in problem.entry_values() {
            if let (Some(piece), Some(reg)) = (pieces.find(&entering, var), arrival.register()) {
                pieces[piece].wishes.push((reg, problem.frequency(Block::ENTRY)));
            }
        }
        pieces
    }

    pub fn of_block(&self, block: Block) -> impl Iterator<Item = PieceId> + use<> {
        self.spans[block].clone().map(PieceId::new)
    }

    fn find(&self, among: &[PieceId], var: Var) -> Option<PieceId> {
        among.iter().copied().find(|&piece| self[piece].var == var)
    }

    fn pair(&mut self, a: PieceId, b: PieceId, frequency: f64) {
        self[a].partners.push((b, frequency));
        self[b].partners.push((a, frequency));
    }

    fn begin(&mut self, var: Var, active: &mut Vec<PieceId>) -> PieceId {
        let id = self.all.push(Piece {
            var,
            neighbours: SmallVec::from_slice(active),
            crosses_call: false,
            wishes: SmallVec::new(),
            partners: SmallVec::new(),
            colour: None,
        });
        active.iter().for_each(|&other| self[other].neighbours.push(id));
        active.push(id);
        id
    }

    /// Gives the pieces that reach the block's end.
    fn add_block(&mut self, problem: &Problem, plan: &Plan, block: Block) -> Vec<PieceId> {
        let start = self.all.len();
        let mut active = Vec::new();
        plan.entry[block].iter().for_each(|&var| _ = self.begin(var, &mut active));
        for (id, op) in problem.ops_in(block) {
            active.retain(|&piece| !plan.ops[id].evictions.contains(&self[piece].var));
            plan.ops[id].loads.iter().for_each(|&var| _ = self.begin(var, &mut active));
            for (&var, &reg) in op.uses.iter().zip(&op.passed_in) {
                self.find(&active, var)
                    .into_iter()
                    .for_each(|it| self[it].wishes.push((reg, op.frequency)));
            }
            let source =
                if op.kind == OpKind::Copy { self.find(&active, op.uses[0]) } else { None };
            active.retain(|&piece| plan.survives(problem, id, self[piece].var));
            if op.kind == OpKind::Call {
                active.iter().for_each(|&piece| self[piece].crosses_call = true);
            }

            let Some(def) = op.def.filter(|_| !plan.writes_memory(problem, id)) else { continue };
            let result = self.begin(def, &mut active);
            source.into_iter().for_each(|source| self.pair(source, result, op.frequency));
            if op.kind == OpKind::Call {
                self[result].wishes.push((Reg::RESULT, op.frequency));
            }
            if !plan.keeps_result(problem, id) {
                active.pop();
            }
        }
        self.spans[block] = start..self.all.len();
        active
    }
}
