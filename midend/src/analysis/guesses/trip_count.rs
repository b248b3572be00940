//! Recognises counting loops: a variable that steps by a constant towards a constant bound.

use crate::analysis::{Cfg, LoopId, Loops};
use crate::tac::{BinaryOp, Block, Function, Inst, Operand, Operation, Var};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

/// How far back from a loop to look for its counter's first value, in instructions.
const LOOK_BACK: usize = 200;

pub(super) struct TripCounts {
    tests: SecondaryMap<Block, Option<f64>>,
}

impl TripCounts {
    pub fn new(function: &Function, cfg: &Cfg, loops: &Loops) -> Self {
        let mut definitions = SecondaryMap::<Var, SmallVec<[(usize, &Inst); 2]>>::new();
        for &block in loops.linear_order() {
            for inst in &function.blocks[block] {
                if let Some(dst) = inst.dst {
                    definitions[dst].push((loops.place(block), inst));
                }
            }
        }
        let finder = Finder { function, cfg, loops, definitions };
        let mut tests = SecondaryMap::new();
        for block in cfg.blocks() {
            tests[block] = loops.innermost(block).and_then(|id| finder.tests_per_entry(id, block));
        }
        Self { tests }
    }

    /// If the block's branch ends a counting loop: how often it runs each time the loop does.
    pub fn of_test(&self, block: Block) -> Option<f64> {
        self.tests[block]
    }
}

struct Finder<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    loops: &'a Loops,
    /// With their blocks' places in the linear order, ascending.
    definitions: SecondaryMap<Var, SmallVec<[(usize, &'a Inst); 2]>>,
}

impl Finder<'_> {
    fn tests_per_entry(&self, id: LoopId, block: Block) -> Option<f64> {
        // The block must end in a branch that leaves the loop one way.
        let (last, before) = self.function.blocks[block].split_last()?;
        let Operation::Branch(condition, targets) = last.op else { return None };
        if self.loops.contains(id, targets[0]) == self.loops.contains(id, targets[1]) {
            return None;
        }
        // Read its test as "go on while counter op bound".
        let (counter, mut op, bound) = match before.last() {
            Some(&Inst {
                dst, op: Operation::Binary(op, Operand::Var(counter), bound), ..
            }) if dst == Some(condition) && op.is_comparison() => (counter, op, bound.integer()?),
            _ => (condition, BinaryOp::Ne, 0),
        };
        if !self.loops.contains(id, targets[0]) {
            op = op.negated()?;
        }
        // Count the steps from the counter's first value to the bound.
        let (step_place, step) = self.step(id, counter)?;
        let is_inclusive =
            matches!(op, BinaryOp::Le | BinaryOp::LeU | BinaryOp::Ge | BinaryOp::GeU);
        let steps_to_bound = match self.first_value(id, counter) {
            Some(first) => (f64::from(bound) - f64::from(first)) / step,
            // A counter that climbs from an unknown start is taken to start halfway.
            None if step > 0.0 && op != BinaryOp::Ne => f64::from(bound) / step / 2.0,
            None => return None,
        };
        let iterations =
            if is_inclusive { steps_to_bound.floor() + 1.0 } else { steps_to_bound.ceil() };
        // A test that comes before the step runs once more than the body.
        let tests_first = step_place > self.loops.place(block);
        (op != BinaryOp::Eq && iterations >= 1.0)
            .then(|| iterations + f64::from(u8::from(tests_first)))
    }

    /// Where and by how much the loop's one assignment to `counter` changes it.
    fn step(&self, id: LoopId, counter: Var) -> Option<(usize, f64)> {
        let blocks = self.loops.blocks(id);
        let start = self.loops.place(blocks[0]);
        let all = &self.definitions[counter];
        let from = |place| all.partition_point(|&(at, _)| at < place);
        let &[(place, mut inst)] = &all[from(start)..from(start + blocks.len())] else {
            return None;
        };
        // A narrow counter is cut back to its width after the step.
        if let Operation::Binary(BinaryOp::And | BinaryOp::Extend, Operand::Var(wide), _) = inst.op
            && let [(_, only)] = self.definitions[wide][..]
        {
            inst = only;
        }
        let Operation::Binary(op, left, right) = inst.op else { return None };
        let amount = f64::from(right.integer().filter(|&it| it != 0 && left == counter.into())?);
        match op {
            BinaryOp::Add => Some((place, amount)),
            BinaryOp::Sub => Some((place, -amount)),
            _ => None,
        }
    }

    fn first_value(&self, id: LoopId, counter: Var) -> Option<i32> {
        let only_way_in = |&block: &Block| {
            let all = self.cfg.predecessors(block).iter();
            let mut outside = all.filter(|&&from| !self.loops.contains(id, from));
            outside.next().copied().filter(|_| outside.next().is_none())
        };
        let earlier = std::iter::successors(Some(self.loops.get(id).header), only_way_in).skip(1);
        let insts = earlier.flat_map(|block| self.function.blocks[block].iter().rev());
        match insts.take(LOOK_BACK).find(|inst| inst.dst == Some(counter))?.op {
            Operation::Copy(value) => value.integer(),
            _ => None,
        }
    }
}
