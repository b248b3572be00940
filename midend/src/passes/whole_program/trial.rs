//! Trial evaluation: runs a loop on what is known of it at compile time, to see how often it goes
//! round and what unrolling it would gain. This is only advice: no wrong answer can make the code wrong.

use crate::analysis::{Cfg, LoopId, Loops};
use crate::passes::Context;
use crate::passes::scalars::MAX_ELEMENTS;
use crate::tac::{
    Address, Base, BinaryOp, Block, Function, Inst, Operand, Operation, Storage, Var,
};
use rustc_hash::FxHashMap;

/// How far back from a loop to look for the values that it starts with, in instructions.
const LOOK_BACK: usize = 100;

/// What unrolling a loop in full would give.
#[derive(Clone, Copy, Default)]
pub(super) struct Trial {
    pub trips: usize,
    /// The instructions that would be left, with inner loops that are known unrolled too.
    pub size: usize,
    /// The accesses among them to a known place in a constant table or a small local array.
    pub removable: usize,
}

/// A number, or an address so many units into something.
#[derive(Clone, Copy, PartialEq)]
struct KnownValue {
    base: Base,
    offset: i32,
}

type Known = FxHashMap<Var, KnownValue>;

pub(super) struct Evaluator<'a> {
    pub context: &'a Context<'a>,
    pub function: &'a Function,
    pub cfg: &'a Cfg,
    pub loops: &'a Loops,
    /// A trial is given up after so many instructions.
    pub max_steps: usize,
}

impl Evaluator<'_> {
    /// `None` unless the loop's test is decided on every trip.
    pub fn try_loop(&self, id: LoopId) -> Option<Trial> {
        // Run the straight code that leads to the loop.
        let only_way_in = |&block: &Block| {
            let mut outside =
                self.cfg.predecessors(block).iter().filter(|&&from| !self.loops.contains(id, from));
            outside.next().copied().filter(|_| outside.next().is_none())
        };
        let earlier = std::iter::successors(Some(self.loops.get(id).header), only_way_in).skip(1);
        let leading: Vec<&Inst> =
            earlier.flat_map(|it| self.function.blocks[it].iter().rev()).take(LOOK_BACK).collect();
        let mut values = Known::default();
        for inst in leading.into_iter().rev() {
            self.run(inst, &mut values, &mut Trial::default());
        }
        let mut steps = self.max_steps;
        self.run_loop(id, &mut values, &mut steps)
    }

    fn run_loop(&self, id: LoopId, values: &mut Known, steps: &mut usize) -> Option<Trial> {
        let (blocks, header) = (self.loops.blocks(id), self.loops.get(id).header);
        let mut total = Trial::default();
        loop {
            total.trips += 1;
            // What is known on the way into each block that this trip may reach. Once the header has
            // run, its entry is that of the next trip.
            let mut entering = FxHashMap::from_iter([(header, values.clone())]);
            let mut must_go_on = true;
            let mut rest = blocks;
            while let [block, ..] = *rest {
                // Run the next block, or the whole of the inner loop that it heads.
                let inner = self.loops.headed_by(block).filter(|&inner| inner != id);
                rest = &rest[inner.map_or(1, |inner| self.loops.blocks(inner).len())..];
                let Some(mut known) = entering.remove(&block) else { continue };
                let targets = match inner {
                    Some(inner) => self.run_inner(inner, &mut known, steps, &mut total),
                    None => self.run_block(block, &mut known, steps, &mut total)?,
                };
                // A branch that may go round again, or not, leaves the count open.
                must_go_on &= !targets.contains(&header) || targets.len() == 1;
                for to in targets {
                    if self.loops.contains(id, to) {
                        // Where paths join, what they agree on remains.
                        let other = entering.entry(to).or_insert_with(|| known.clone());
                        other.retain(|var, value| known.get(var) == Some(value));
                    }
                }
            }
            // A trip that has changed nothing would be followed by the same for ever.
            match entering.remove(&header) {
                None => return Some(total),
                Some(next) if must_go_on && next != *values => *values = next,
                Some(_) => return None,
            }
        }
    }

    /// Gives the blocks that control may go on to.
    fn run_block(
        &self,
        block: Block,
        known: &mut Known,
        steps: &mut usize,
        total: &mut Trial,
    ) -> Option<Vec<Block>> {
        *steps = steps.checked_sub(self.function.blocks[block].len())?;
        for inst in &self.function.blocks[block] {
            self.run(inst, known, total);
        }
        Some(match self.function.terminator(block).op {
            Operation::Branch(condition, targets) if let Some(value) = known.get(&condition) => {
                vec![targets[usize::from(*value == number(0))]]
            }
            ref op => op.successors().to_vec(),
        })
    }

    /// An inner loop counts unrolled if it can be, and else as it is. What it assigns is unknown
    /// afterwards.
    fn run_inner(
        &self,
        id: LoopId,
        known: &mut Known,
        steps: &mut usize,
        total: &mut Trial,
    ) -> Vec<Block> {
        let blocks = self.loops.blocks(id);
        let insts = || blocks.iter().flat_map(|&block| &self.function.blocks[block]);
        let unrolled = self.run_loop(id, &mut known.clone(), steps);
        total.size += unrolled.map_or_else(|| insts().count(), |it| it.size);
        total.removable += unrolled.map_or(0, |it| it.removable);
        for inst in insts() {
            self.forget_what_it_assigns(inst, known);
        }
        let targets = blocks.iter().flat_map(|&block| self.cfg.successors(block));
        targets.copied().filter(|&to| !self.loops.contains(id, to)).collect()
    }

    fn run(&self, inst: &Inst, known: &mut Known, total: &mut Trial) {
        let value = |operand: Operand| match operand {
            Operand::Var(var) => known.get(&var).copied(),
            Operand::Const(it) => Some(KnownValue {
                base: it.global.map_or(Base::Absolute, |(id, _)| Base::Global(id)),
                offset: it.offset,
            }),
            Operand::Real(_) => None,
        };
        let result = match inst.op {
            Operation::Copy(source) => value(source),
            Operation::Binary(op, left, right) => {
                value(left).zip(value(right)).and_then(|(a, b)| evaluate(op, a, b))
            }
            Operation::FrameAddress(object, _, index) => {
                value(index).map(|it| KnownValue { base: Base::Frame(object), ..it })
            }
            _ => None,
        };
        // Folding would remove it if its result or its outcome is known.
        let would_go = match inst.op {
            Operation::Jump(_) => true,
            Operation::Branch(condition, _) => known.contains_key(&condition),
            _ => result.is_some(),
        };
        if !would_go {
            total.size += 1;
        }
        if inst.op.address().is_some_and(|address| self.is_removable(address, known)) {
            total.removable += 1;
        }
        self.forget_what_it_assigns(inst, known);
        known.extend(inst.dst.zip(result));
    }

    fn forget_what_it_assigns(&self, inst: &Inst, known: &mut Known) {
        if inst.op.is_call() {
            known.retain(|&var, _| !self.context.assigns(self.function, inst, var));
        } else if let Some(dst) = inst.dst {
            known.remove(&dst);
        }
    }

    fn is_removable(&self, address: &Address, known: &Known) -> bool {
        let Some(index) = address.index.and_then(|index| known.get(&index)) else { return false };
        match if address.base == Base::Absolute { index.base } else { address.base } {
            _ if address.is_volatile => false,
            Base::Global(global) => self.context.globals[global].storage == Storage::Const,
            Base::Frame(object) => self.function.objects[object].words as usize <= MAX_ELEMENTS,
            Base::Absolute => false,
        }
    }
}

fn number(offset: i32) -> KnownValue {
    KnownValue { base: Base::Absolute, offset }
}

/// Just what constant folding can work out.
fn evaluate(op: BinaryOp, left: KnownValue, right: KnownValue) -> Option<KnownValue> {
    let base = match (left.base, right.base) {
        (Base::Absolute, Base::Absolute) => Base::Absolute,
        (base, Base::Absolute) if op.scale().is_some() || op == BinaryOp::Sub => base,
        (Base::Absolute, base) if op == BinaryOp::Add => base,
        _ => return None,
    };
    Some(KnownValue { base, offset: op.evaluate(left.offset, right.offset)? })
}
