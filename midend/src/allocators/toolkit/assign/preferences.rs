//! Colours pieces so that few moves are needed. A piece that fits nowhere stays uncoloured.

use super::pieces::{Piece, PieceId, Pieces};
use crate::regalloc::{Problem, Reg, RegSet, Role};
use crate::support::UnionFind;
use cranelift_entity::{PrimaryMap, SecondaryMap};

/// Counts for a move in code that a profile never saw run.
const LEAST_WEIGHT: f64 = 1e-6;

pub(super) fn colour(problem: &Problem, pieces: &mut Pieces) {
    let registers = problem.convention().register_set();
    let available = pieces.all.values().map(|piece| registers.without(piece.clobbered)).collect();
    let webs = webs_by_weight(problem, pieces);
    let mut colouring = Colouring { problem, pieces, available };
    for Web { mut members, .. } in webs {
        // Each round colours as much of the web as one register can hold.
        while let Some(reg) = colouring.best_register(&members) {
            members.retain(|&piece| !colouring.try_colour(piece, reg));
        }
    }
}

/// The pieces of one variable that edges connect.
#[derive(Clone, Default)]
struct Web {
    members: Vec<PieceId>,
    /// How many moves depend on its colours.
    weight: f64,
}

/// Callee-saved values go first, since they belong in one register; then the heaviest webs.
fn webs_by_weight(problem: &Problem, pieces: &Pieces) -> Vec<Web> {
    let mut connected = UnionFind::new(pieces.all.len());
    for (id, piece) in &pieces.all {
        for affinity in &piece.affinities {
            if pieces[affinity.partner].var == piece.var {
                connected.union(id, affinity.partner);
            }
        }
    }
    let mut by_root = SecondaryMap::<PieceId, Web>::with_capacity(pieces.all.len());
    for (id, piece) in &pieces.all {
        let web = &mut by_root[connected.find(id)];
        web.members.push(id);
        let is_entry_value = problem.variable(piece.var).is_entry_value();
        web.weight += if is_entry_value { f64::INFINITY } else { moves_at_stake(piece) };
    }
    let mut webs: Vec<Web> = by_root.values_mut().map(std::mem::take).collect();
    webs.retain(|web| !web.members.is_empty());
    webs.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    webs
}

fn moves_at_stake(piece: &Piece) -> f64 {
    let hints = piece.hints.iter().map(|hint| hint.frequency);
    let affinities = piece.affinities.iter().map(|affinity| affinity.frequency);
    hints.chain(affinities).map(|frequency| frequency + LEAST_WEIGHT).sum()
}

struct Colouring<'a> {
    problem: &'a Problem,
    pieces: &'a mut Pieces,
    /// The registers that neither a call nor a neighbour has taken.
    available: PrimaryMap<PieceId, RegSet>,
}

impl Colouring<'_> {
    fn try_colour(&mut self, piece: PieceId, reg: Reg) -> bool {
        if !self.available[piece].contains(reg) {
            return false;
        }
        self.pieces[piece].colour = Some(reg);
        for &other in &self.pieces[piece].neighbours {
            self.available[other].remove(reg);
        }
        true
    }

    /// The register that saves the web the most moves, of those that any of its pieces can have.
    fn best_register(&self, web: &[PieceId]) -> Option<Reg> {
        let mut candidates = RegSet::default();
        let mut gains = [0.0; 64];
        for &piece in web {
            candidates = candidates.union(self.available[piece]);
            self.add_gains(piece, &mut gains);
        }
        if let Role::CalleeSaved(own) = self.problem.variable(self.pieces[*web.first()?].var).role
            && candidates.contains(own)
        {
            return Some(own);
        }
        // Ties go to the lowest register, which leaves the callee-saved ones free.
        candidates.iter().min_by(|a, b| gains[b.index()].total_cmp(&gains[a.index()]))
    }

    /// Adds, by register, the moves that the piece would save there.
    fn add_gains(&self, id: PieceId, gains: &mut [f64; 64]) {
        let piece = &self.pieces[id];
        let mut gain = |reg: Reg, amount: f64| {
            if self.available[id].contains(reg) {
                gains[reg.index()] += amount;
            }
        };
        for hint in &piece.hints {
            gain(hint.reg, hint.frequency + LEAST_WEIGHT);
        }
        for affinity in &piece.affinities {
            let weight = affinity.frequency + LEAST_WEIGHT;
            if let Some(reg) = self.pieces[affinity.partner].colour {
                gain(reg, weight);
                continue;
            }
            // The partner may yet follow. Both ends of the pair will count this.
            for reg in self.available[affinity.partner].iter() {
                gain(reg, weight / 2.0);
            }
        }
        // Taking a register that a neighbour wants may cost that one a move.
        for &other in &piece.neighbours {
            if self.pieces[other].colour.is_none() {
                for hint in &self.pieces[other].hints {
                    gain(hint.reg, -hint.frequency / 2.0);
                }
            }
        }
    }
}
