//! `optimal` and `horwitz` against a search that tries every state of every variable at every op.

use crate::{allocate, problem};
use fastrand::Rng;
use quadc_midend::analysis::Frequencies;
use quadc_midend::regalloc::{OpId, OpKind, Problem};
use quadc_midend::tac::{Block, Var};
use rstest::rstest;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The variables in registers, each with whether its memory is stale.
type State = BTreeMap<Var, bool>;
type Costs = BTreeMap<State, f64>;

/// Every way to hold at most `room` of the variables.
fn states(vars: &[Var], room: usize) -> Vec<State> {
    vars.iter().fold(vec![State::new()], |states, &var| {
        let with =
            |state: &State, is_stale| state.clone().into_iter().chain([(var, is_stale)]).collect();
        let more = states
            .iter()
            .filter(|it| it.len() < room)
            .flat_map(|it| [with(it, false), with(it, true)]);
        more.collect::<Vec<_>>().into_iter().chain(states).collect()
    })
}

fn loads_and_stores(from: &State, to: &State) -> f64 {
    let loads = to.keys().filter(|var| !from.contains_key(var)).count();
    (loads + from.iter().filter(|&(var, &is_stale)| is_stale && to.get(var) != Some(&true)).count())
        as f64
}

/// The states that an op can leave when it starts in `state`, each with its extra stores.
fn after_op(problem: &Problem, id: OpId, state: &State) -> Vec<(State, f64)> {
    let (op, convention) = (problem.op(id), problem.convention());
    if op.uses.iter().any(|var| !state.contains_key(var))
        || op.flushes.iter().any(|var| state.get(var) == Some(&true))
    {
        return Vec::new();
    }
    let mut kept = state.clone();
    kept.retain(|&var, _| !op.replaces(var) && !problem.needed().ends_at(id, var));
    let mut results = Vec::new();
    for dropped in 0..1 << kept.len() {
        let stays =
            |&(bit, (_, is_stale)): &(usize, (Var, bool))| is_stale || dropped >> bit & 1 == 0;
        let mut next: State =
            kept.clone().into_iter().enumerate().filter(stays).map(|(_, it)| it).collect();
        if matches!(op.kind, OpKind::Copy | OpKind::Constant) {
            results.push((next.clone(), 1.0));
        }
        let room = if op.kind == OpKind::Call {
            convention.callee_saved().len()
        } else {
            convention.k() - op.def.iter().len()
        };
        if next.len() <= room {
            next.extend(
                op.def.filter(|&def| !problem.needed().ends_at(id, def)).map(|def| (def, true)),
            );
            results.push((next, 0.0));
        }
    }
    results
}

/// The least cost of each state at the block's end, when it starts in `start`.
fn through_block(problem: &Problem, block: Block, start: &State) -> Costs {
    let mut costs = Costs::from([(start.clone(), 0.0)]);
    let mut needed = problem.needed().blocks().live_in(block).to_vec();
    for (id, op) in problem.ops_in(block) {
        let mut next = Costs::new();
        for state in states(&needed, problem.convention().k()) {
            for (after, stores) in after_op(problem, id, &state) {
                let ways = costs.iter().map(|(from, cost)| {
                    cost + op.frequency * (loads_and_stores(from, &state) + stores)
                });
                let best = next.entry(after).or_insert(f64::INFINITY);
                *best = ways.fold(*best, f64::min);
            }
        }
        costs = next;
        problem.needed().advance(id, &mut needed);
    }
    costs
}

struct Search<'a> {
    problem: &'a Problem,
    through: HashMap<(Block, State), Costs>,
    /// The state in which each block with several predecessors starts.
    joins: BTreeMap<Block, State>,
    known: HashMap<(Block, State), f64>,
}

impl Search<'_> {
    /// The least cost of the block and of the tree of blocks that only it leads to.
    fn tree(&mut self, block: Block, mut start: State) -> f64 {
        let problem = self.problem;
        start.retain(|&var, _| problem.needed().blocks().is_live_in(block, var));
        let key = (block, start);
        if let Some(&cost) = self.known.get(&key) {
            return cost;
        }
        let ends = self
            .through
            .entry(key.clone())
            .or_insert_with(|| through_block(problem, block, &key.1))
            .clone();
        let mut best = f64::INFINITY;
        for (end, mut cost) in ends {
            for &to in problem.cfg().successors(block) {
                cost += match self.joins.get(&to) {
                    Some(wanted) => {
                        problem.edge_frequency(block, to) * loads_and_stores(&end, wanted)
                    }
                    None => self.tree(to, end.clone()),
                };
            }
            best = best.min(cost);
        }
        self.known.insert(key, best);
        best
    }

    fn least(&mut self, undecided: &[Block]) -> f64 {
        let problem = self.problem;
        let Some((&join, rest)) = undecided.split_first() else {
            self.known.clear();
            let arrivals = problem
                .entry_values()
                .filter(|(_, at)| !at.is_memory())
                .map(|(var, _)| (var, true));
            let starts = self.joins.clone().into_iter().chain([(Block::ENTRY, arrivals.collect())]);
            return starts.map(|(block, state)| self.tree(block, state)).sum();
        };
        let choices = states(problem.needed().blocks().live_in(join), problem.convention().k());
        let cost_of = |state| {
            self.joins.insert(join, state);
            self.least(rest)
        };
        choices.into_iter().map(cost_of).fold(f64::INFINITY, f64::min)
    }
}

fn exhaustive(problem: &Problem) -> f64 {
    let problem = &problem.coalesced();
    let joins: Vec<Block> =
        problem.cfg().blocks().filter(|&it| problem.cfg().predecessors(it).len() > 1).collect();
    Search { problem, through: HashMap::new(), joins: BTreeMap::new(), known: HashMap::new() }
        .least(&joins)
}

/// Random instructions on the variables, of which `s` and `t` are statics.
fn instructions(rng: &mut Rng, vars: &[&str], count: usize) -> String {
    let instruction = |_| {
        let [x, y, z] = [(); 3].map(|()| vars[rng.usize(..vars.len())]);
        match rng.u8(..14) {
            0 => format!("{x} = {y}\n"),
            1 => format!("{x} = 7\n"),
            2 => format!("{x} = reads({y})\n"),
            3 => "writes()\n".into(),
            4 => format!("[{x}] = {y}\n"),
            5 => format!("{x} = {y} + 1\n"),
            _ => format!("{x} = {y} + {z}\n"),
        }
    };
    (0..count).map(instruction).collect()
}

fn function(params: &[&str], body: &str) -> String {
    let callees =
        "static s, t\nfunction reads(x) int {\nreturn s\n}\nfunction writes() {\ns = 1\n}";
    format!("{callees}\nfunction f({}) {{\n{body}\n}}", params.join(", "))
}

/// The block counts of a few random walks, each taken as often as one of the `repeats` says.
fn profile(rng: &mut Rng, problem: &Problem, repeats: [u64; 3]) -> Frequencies {
    let mut counts = BTreeMap::new();
    for times in repeats {
        let mut at = Some(Block::ENTRY);
        while let Some(block) = at {
            *counts.entry(block).or_insert(0) += times;
            let targets = problem.cfg().successors(block);
            at = if rng.u8(..4) == 0 { targets.last() } else { targets.first() }.copied();
        }
    }
    Frequencies::measured(counts.into_iter().map(|(block, count)| (block, 0, count)))
}

/// K, the callee-saved registers, and the variables, of which the last is a static.
const SETTINGS: [(usize, usize, &[&str]); 3] =
    [(2, 0, &["a", "b", "c", "s"]), (3, 0, &["a", "b", "c", "s"]), (2, 1, &["a", "b", "s"])];

/// Checks the cost of `optimal`'s code, its prediction and its bound, and gives that.
fn assert_optimal(problem: &Problem, text: &str) -> u64 {
    let (allocation, least) = (allocate("optimal", problem), exhaustive(problem));
    let bound = allocation.bound().unwrap();
    let frequencies: Vec<f64> = problem.cfg().blocks().map(|it| problem.frequency(it)).collect();
    assert_eq!(
        [allocation.cost(problem), bound.predicted as f64, bound.least as f64],
        [least; 3],
        "K = {}, {frequencies:?}\n{text}",
        problem.convention().k()
    );
    bound.least
}

#[rstest]
#[case::small([1; 3])]
#[case::huge([999_999_999_989, 1_000_000_007, 5_000_000_000])]
#[case::mixed([1, 3, 100_000_000_003])]
fn optimal_is_optimal_on_functions_with_loops(#[case] repeats: [u64; 3]) {
    let mut rng = Rng::with_seed(5);
    let mut costs = BTreeSet::new();
    for case in 0..36 {
        let (k, callee_saved, vars) = SETTINGS[case % 3];
        let [before, first, second, after] = [(); 4].map(|()| instructions(&mut rng, vars, 2));
        let body = match (k, case % 2) {
            (2, 0) => format!(
                "{before}top: {first}if b goto skip\n{second}skip: if a goto top\n{after}return a"
            ),
            _ => format!("{before}top: {first}{second}if a goto top\n{after}return b"),
        };
        let text = function(&vars[..vars.len() - 1], &body);
        let profile = profile(&mut rng, &problem(&text, k, callee_saved, None), repeats);
        costs.insert(assert_optimal(&problem(&text, k, callee_saved, Some(&profile)), &text));
    }
    assert!(costs.len() > 15, "the cases are too alike");
}

/// No run has these frequencies: a block need not weigh what its ways in or out do.
#[rstest]
#[case::as_by_nesting(&[1, 10])]
#[case::any(&[0, 1, 2, 3, 7, 10, 100])]
fn optimal_is_optimal_whatever_the_weights(#[case] weights: &[u64]) {
    let mut rng = Rng::with_seed(7);
    let mut costs = BTreeSet::new();
    for case in 0..120 {
        let (k, callee_saved, vars) = SETTINGS[case % 3];
        let [before, yes, no, after] = [(); 4].map(|()| {
            let count = rng.usize(..4);
            instructions(&mut rng, vars, count)
        });
        let diamond = format!("{before}if b goto no\n{yes}goto join\nno: {no}join: {after}");
        let body = match (k, case % 4) {
            (2, 0) => format!("top: {diamond}if a goto top\nreturn b"),
            _ => format!("{diamond}return a"),
        };
        let text = function(&vars[..vars.len() - 1], &body);
        let blocks = problem(&text, k, callee_saved, None).cfg().blocks();
        let counts = blocks.map(|block| (block, 0, weights[rng.usize(..weights.len())]));
        let frequencies = Frequencies::measured(counts);
        costs.insert(assert_optimal(&problem(&text, k, callee_saved, Some(&frequencies)), &text));
    }
    assert!(costs.len() > 15, "the cases are too alike");
}

#[test]
fn horwitz_is_optimal_on_a_block() {
    let mut rng = Rng::with_seed(6);
    for case in 0..400 {
        let (k, vars) = (2 + case % 3, ["a", "b", "c", "d", "s", "t"]);
        let text = function(&vars[..4], &(instructions(&mut rng, &vars, 12) + "return a"));
        let problem = problem(&text, k, 0, None);
        assert_eq!(
            allocate("horwitz", &problem).cost(&problem),
            exhaustive(&problem),
            "K = {k}\n{text}"
        );
    }
}
