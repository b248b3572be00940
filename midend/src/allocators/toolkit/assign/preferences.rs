//! Colours pieces so that few moves are needed. A piece that fits nowhere stays uncoloured.

use super::pieces::{PieceId, Pieces};
use crate::regalloc::{Problem, Reg, RegSet, Role};
use crate::support::UnionFind;
use cranelift_entity::{EntityRef, SecondaryMap};

/// Counts for a move in code that a profile never saw run.
const LEAST_WEIGHT: f64 = 1e-6;

pub(super) fn colour(problem: &Problem, pieces: &mut Pieces) {
    let convention = problem.convention();
    let mut available = SecondaryMap::new();
    for (id, piece) in &pieces.all {
        let allowed = convention
            .registers()
            .filter(|&reg| !piece.crosses_call || convention.is_callee_saved(reg));
        available[id] = allowed.collect();
    }
    let webs = webs_by_weight(problem, pieces);
    let mut colouring = Colouring { problem, pieces, available };
    for mut web in webs {
        // Each round colours as much of the web as one register can hold.
        while let Some(reg) = colouring.best_register(&web) {
            web.retain(|&piece| !colouring.try_colour(piece, reg));
        }
    }
}

/// A web is the pieces of one variable that edges connect. Callee-saved values go first, since
/// they belong in one register; then the webs with most at stake.
fn webs_by_weight(problem: &Problem, pieces: &Pieces) -> Vec<Vec<PieceId>> {
    let mut sets = UnionFind::new(pieces.all.len());
    for (id, piece) in &pieces.all {
        let same_variable =
            piece.partners.iter().filter(|&&(other, _)| pieces[other].var == piece.var);
        same_variable.for_each(|&(other, _)| sets.union(id.index(), other.index()));
    }
    let mut webs = vec![(0.0, Vec::new()); pieces.all.len()];
    for (id, piece) in &pieces.all {
        let (weight, members) = &mut webs[sets.find(id.index())];
        members.push(id);
        let stakes = piece.wishes.iter().map(|it| it.1).chain(piece.partners.iter().map(|it| it.1));
        *weight += stakes.map(|stake| stake + LEAST_WEIGHT).sum::<f64>();
        if matches!(problem.variable(piece.var).role, Role::CalleeSaved(_)) {
            *weight = f64::INFINITY;
        }
    }
    webs.retain(|(_, members)| !members.is_empty());
    webs.sort_by(|a, b| b.0.total_cmp(&a.0));
    webs.into_iter().map(|(_, members)| members).collect()
}

struct Colouring<'a> {
    problem: &'a Problem,
    pieces: &'a mut Pieces,
    available: SecondaryMap<PieceId, RegSet>,
}

impl Colouring<'_> {
    fn try_colour(&mut self, piece: PieceId, reg: Reg) -> bool {
        let fits = self.available[piece].contains(reg);
        if fits {
            self.pieces[piece].colour = Some(reg);
            self.pieces[piece]
                .neighbours
                .iter()
                .for_each(|&other| self.available[other].remove(reg));
        }
        fits
    }

    /// The register that saves the web the most moves, less those it costs its neighbours.
    fn best_register(&self, web: &[PieceId]) -> Option<Reg> {
        let mut gains = [0.0; 64];
        let mut candidates = RegSet::default();
        for &id in web {
            let (piece, available) = (&self.pieces[id], self.available[id]);
            available.iter().for_each(|reg| candidates.insert(reg));
            let mut gain = |reg: Reg, amount: f64| {
                gains[reg.index()] += if available.contains(reg) { amount } else { 0.0 };
            };
            piece.wishes.iter().for_each(|&(reg, weight)| gain(reg, weight + LEAST_WEIGHT));
            for &(partner, weight) in &piece.partners {
                match self.pieces[partner].colour {
                    Some(reg) => gain(reg, weight + LEAST_WEIGHT),
                    // Both ends of the pair will count this.
                    None => self.available[partner]
                        .iter()
                        .for_each(|reg| gain(reg, (weight + LEAST_WEIGHT) / 2.0)),
                }
            }
            for other in piece.neighbours.iter().map(|&other| &self.pieces[other]) {
                if other.colour.is_none() {
                    other.wishes.iter().for_each(|&(reg, weight)| gain(reg, -weight / 2.0));
                }
            }
        }
        let own = match self.problem.variable(self.pieces[*web.first()?].var).role {
            Role::CalleeSaved(reg) => Some(reg).filter(|&reg| candidates.contains(reg)),
            _ => None,
        };
        // Ties go to the lowest register, which leaves the callee-saved ones free.
        own.or(candidates.iter().min_by(|a, b| gains[b.index()].total_cmp(&gains[a.index()])))
    }
}
