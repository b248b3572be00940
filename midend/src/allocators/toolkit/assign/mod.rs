//! Gives registers to a [`Plan`], adding moves but never a load or a store.
//!
//! Each stay of a variable in a register within one block is a piece. `preferences` colours the
//! pieces, hottest first, so that those joined by an edge agree and operands are where calls want
//! them. The walk here then follows those colours where it can, and moves values where it cannot.

mod pieces;
mod preferences;

use crate::allocators::toolkit::plan::Plan;
use crate::regalloc::{Allocation, Edit, Location, Op, OpId, OpKind, Problem, Reg, RegSet, Step};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use pieces::{PieceId, Pieces};

pub(crate) fn assign_registers(problem: &Problem, plan: &Plan) -> Allocation {
    let mut pieces = Pieces::new(problem, plan);
    preferences::colour(problem, &mut pieces);
    let mut walk = Walk { problem, plan, pieces: &pieces, held: Vec::new() };

    let mut allocation = Allocation::new(problem);
    let mut entries = SecondaryMap::<Block, Vec<(Var, Reg)>>::new();
    let mut exits = entries.clone();
    let arrivals = problem.entry_values().filter_map(|(var, at)| Some((var, at.register()?)));
    let arrivals: Vec<(Var, Reg)> = arrivals.collect();
    for &block in problem.loops().linear_order() {
        let done =
            problem.cfg().predecessors(block).iter().filter(|&&from| !exits[from].is_empty());
        let hottest = done.max_by(|&&a, &&b| problem.frequency(a).total_cmp(&problem.frequency(b)));
        let mut new_pieces = pieces.of_block(block);
        walk.enter(block, hottest.map_or(&arrivals, |&from| &exits[from]), &mut new_pieces);
        entries[block] = walk.residents();
        for (id, op) in problem.ops_in(block) {
            allocation[id] = walk.step(id, op, &mut new_pieces);
        }
        exits[block] = walk.residents();
    }

    let mut connect = |from: Option<Block>, to: Block, before: &[(Var, Reg)]| {
        let memory = |var| problem.variable(var).memory;
        let source = |var| register_in(before, var).map_or(memory(var), Location::from);
        let stores = plan.stores_on_edge(from, to).iter().map(|&var| (source(var), memory(var)));
        let fills = entries[to].iter().map(|&(var, reg)| (source(var), reg.into()));
        allocation.add_edge_moves(problem, from, to, &stores.chain(fills).collect::<Vec<_>>());
    };
    connect(None, Block::ENTRY, &arrivals);
    for from in problem.cfg().blocks() {
        problem.cfg().successors(from).iter().for_each(|&to| connect(Some(from), to, &exits[from]));
    }
    allocation
}

fn register_in(residents: &[(Var, Reg)], var: Var) -> Option<Reg> {
    residents.iter().find(|resident| resident.0 == var).map(|resident| resident.1)
}

struct Resident {
    var: Var,
    piece: PieceId,
    reg: Reg,
}

struct Walk<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    pieces: &'a Pieces,
    held: Vec<Resident>,
}

impl Walk<'_> {
    fn residents(&self) -> Vec<(Var, Reg)> {
        self.held.iter().map(|resident| (resident.var, resident.reg)).collect()
    }

    fn register_of(&self, var: Var) -> Reg {
        self.held
            .iter()
            .find(|resident| resident.var == var)
            .expect("the plan keeps it resident")
            .reg
    }

    fn free(&self) -> RegSet {
        let mut free: RegSet = self.problem.convention().registers().collect();
        self.held.iter().for_each(|resident| free.remove(resident.reg));
        free
    }

    fn enter(
        &mut self,
        block: Block,
        before: &[(Var, Reg)],
        new_pieces: &mut impl Iterator<Item = PieceId>,
    ) {
        self.held.clear();
        let mut uncoloured = Vec::new();
        for (&var, piece) in self.plan.entry[block].iter().zip(new_pieces) {
            match self.pieces[piece].colour {
                Some(reg) => self.held.push(Resident { var, piece, reg }),
                None => uncoloured.push((var, piece)),
            }
        }
        for (var, piece) in uncoloured {
            let free = self.free();
            let reg = register_in(before, var).filter(|&reg| free.contains(reg));
            let reg = reg.unwrap_or_else(|| self.least_contested(piece, free));
            self.held.push(Resident { var, piece, reg });
        }
    }

    /// The register among `choices` that the piece's neighbours will want last.
    fn least_contested(&self, piece: PieceId, choices: RegSet) -> Reg {
        let now = self.held.iter().map(|resident| resident.piece).max();
        let coming = self.pieces[piece].neighbours.iter().filter(|&&other| Some(other) > now);
        let wanted_in =
            |reg| coming.clone().position(|&other| self.pieces[other].colour == Some(reg));
        let suits = |reg| {
            !self.pieces[piece].crosses_call || self.problem.convention().is_callee_saved(reg)
        };
        let best =
            choices.iter().max_by_key(|&reg| (suits(reg), wanted_in(reg).unwrap_or(usize::MAX)));
        best.expect("the plan leaves a register free")
    }

    /// Finds the piece a register. A squatter in its colour moves to one of `refuges`, if any.
    fn claim(&mut self, piece: PieceId, refuges: RegSet, edits: &mut Vec<Edit>) -> Reg {
        let free = self.free();
        let colour = self.pieces[piece].colour;
        let squatter = self.held.iter().position(|resident| Some(resident.reg) == colour);
        let reg = match (colour, squatter) {
            (Some(colour), None) => colour,
            (Some(colour), Some(index)) if refuges != RegSet::default() => {
                let refuge = self.least_contested(self.held[index].piece, refuges);
                edits.push(Edit::copy(colour, refuge));
                self.held[index].reg = refuge;
                colour
            }
            _ => self.least_contested(piece, free),
        };
        self.held.push(Resident { var: self.pieces[piece].var, piece, reg });
        reg
    }

    fn step(&mut self, id: OpId, op: &Op, new_pieces: &mut impl Iterator<Item = PieceId>) -> Step {
        let (problem, plan) = (self.problem, &self.plan.ops[id]);
        let memory = |var| problem.variable(var).memory;
        let mut step = Step::default();
        step.before
            .extend(plan.stores.iter().map(|&var| Edit::copy(self.register_of(var), memory(var))));
        self.held.retain(|resident| !plan.evictions.contains(&resident.var));
        for (&var, piece) in plan.loads.iter().zip(&mut *new_pieces) {
            let reg = self.claim(piece, self.free(), &mut step.before);
            step.before.push(Edit::copy(memory(var), reg));
        }
        step.uses = op.uses.iter().map(|&var| self.register_of(var).into()).collect();
        if op.kind == OpKind::Call {
            self.shelter_from_call(id, &mut step);
        }

        // A squatter moves before the op, so not into an operand's register; nor out of safety.
        let refuges = if op.kind == OpKind::Call { RegSet::default() } else { self.free() };
        self.held.retain(|resident| self.plan.survives(problem, id, resident.var));
        let Some(def) = op.def else { return step };
        if self.plan.writes_memory(problem, id) {
            step.def = Some(memory(def));
            return step;
        }
        let piece = new_pieces.next().expect("a result in a register is a piece");
        let reg = self.claim(piece, refuges, &mut step.before);
        step.def = Some(reg.into());
        step.after.extend(plan.stores_result.then(|| Edit::copy(reg, memory(def))));
        if !self.plan.keeps_result(problem, id) {
            self.held.pop();
        }
        step
    }

    /// Moves the residents that outlive a call into callee-saved registers.
    fn shelter_from_call(&mut self, id: OpId, step: &mut Step) {
        let convention = self.problem.convention();
        self.held.retain(|resident| self.plan.survives(self.problem, id, resident.var));
        for index in 0..self.held.len() {
            let Resident { piece, reg, .. } = self.held[index];
            if convention.is_callee_saved(reg) {
                continue;
            }
            let vacant = self.free().without(convention.caller_saved().collect());
            let unread = vacant.without(step.uses.iter().filter_map(|it| it.register()).collect());
            let shelter = self
                .least_contested(piece, if unread == RegSet::default() { vacant } else { unread });
            if unread.contains(shelter) {
                step.before.push(Edit::copy(reg, shelter));
            } else {
                step.before.push(Edit::Swap(reg, shelter));
                for place in &mut step.uses {
                    match place.register() {
                        Some(at) if at == reg => *place = shelter.into(),
                        Some(at) if at == shelter => *place = reg.into(),
                        _ => {}
                    }
                }
            }
            self.held[index].reg = shelter;
        }
    }
}
