//! A whole run, and what it leaves.
//!
//! The loop in `fast` runs the common forms, and comes back to [`Machine::step`] for the rest, for
//! whatever is about to trap, and for the last steps before the limit. Both count only jumps; how
//! often each instruction ran is derived from those at the end.

use crate::counts::Counts;
use crate::decode::decode;
use crate::instruction::{Register, Symbol};
use crate::machine::{Machine, NEVER_CALLED};
use crate::memory::FIRST_ADDRESS;
use crate::program::{Data, Element};
use crate::services::{Files, Services, World};
use crate::trap::Trap;
use crate::watch::Watcher;
use crate::{fast, float};
use std::hash::{Hash, Hasher};

/// What a run did.
pub struct Run {
    /// The exit code, or the trap and the instruction that raised it, which is not counted.
    pub outcome: Result<i32, (Trap, usize)>,
    /// The latest call of the function where the run ended, then that of its caller, and so on.
    pub calls: Vec<usize>,
    /// How often each instruction was executed.
    pub executions: Vec<u64>,
    /// How often each one with a fixed target jumped there.
    pub taken: Vec<u64>,
    pub counts: Counts,
    /// The final values of the integer scalars.
    pub scalars: Vec<(Symbol, i64)>,
    /// Those of the floating-point scalars.
    pub reals: Vec<(Symbol, f64)>,
    /// A digest of the final contents of each array of numbers.
    pub arrays: Vec<(Symbol, u64)>,
    /// The files that it wrote.
    pub files: Files,
    /// The registers at the end.
    pub registers: [u32; Register::COUNT],
    /// The memory at the end, from the first address that does not trap as null.
    pub memory: Vec<u32>,
}

impl Machine<'_> {
    pub fn run(self, world: World) -> Run {
        self.run_watched(world, None)
    }

    /// The run is slow only for as long as the watcher looks on.
    pub fn run_watched(mut self, world: World, watcher: Option<&mut Watcher>) -> Run {
        let program = self.program;
        let groups = fast::group(&decode(program, &self.layout, &mut self.floats));
        let mut services = Services::new(world, self.command_line, self.limits.output_bytes);
        self.flow[self.pc] += 1;
        let mut ending = watcher.map_or(Ok(None), |watcher| self.watch(&mut services, watcher));
        let outcome = loop {
            match ending {
                Ok(None) => {}
                Ok(Some(exit_code)) => break Ok(exit_code),
                Err(trap) => break Err((trap, self.pc)),
            }
            fast::run(&mut self, &groups);
            ending = self.step(&mut services);
        };

        let executions = self.executions();
        let executed = executions.iter().enumerate().filter(|&(_, &times)| times > 0);
        let counts = executed.map(|(pc, &times)| program.cost(pc, times)).sum();
        let (scalars, reals, arrays) = (self.scalars(), self.reals(), self.arrays());
        let files = services.into_written_files();
        let registers = std::array::from_fn(|number| self.registers[number]);
        Run {
            outcome,
            calls: self.latest_calls(),
            executions,
            taken: self.taken,
            counts,
            scalars,
            reals,
            arrays,
            files,
            registers,
            memory: self.memory.words,
        }
    }

    /// Short of recursion, these are the calls that are open. The list stops where it would repeat.
    fn latest_calls(&self) -> Vec<usize> {
        let (mut calls, mut pc) = (Vec::new(), self.pc);
        while let Some(function) = self.program.function_at(pc)
            && self.callers[function.start] != NEVER_CALLED
        {
            pc = self.callers[function.start] as usize;
            if calls.contains(&pc) {
                break;
            }
            calls.push(pc);
        }
        calls
    }

    /// An instruction runs as often as the one before it, plus jumps in, less jumps away.
    pub(crate) fn executions(&self) -> Vec<u64> {
        // Control has arrived at the next instruction, but that has not run.
        let mut flow = self.flow.clone();
        flow[self.pc] -= 1;
        for (pc, &taken) in self.taken.iter().enumerate().filter(|&(_, &taken)| taken > 0) {
            if let Some(offset) = self.program.code[pc].instruction.offset() {
                flow[pc + 1] -= taken as i64;
                flow[pc.wrapping_add_signed(offset as isize)] += taken as i64;
            }
        }
        let (mut executions, mut times) = (Vec::with_capacity(self.taken.len()), 0);
        for change in &flow[..self.taken.len()] {
            times += change;
            executions.push(u64::try_from(times).expect("control leaves no more than it arrives"));
        }
        let steps = self.limits.steps - self.steps_left;
        assert_eq!(executions.iter().sum::<u64>(), steps, "the jumps account for every step");
        executions
    }

    fn numeric_data(&self) -> impl Iterator<Item = (Symbol, &Data, &[u32])> {
        let numbers = self.program.data.iter().filter(|(_, data)| data.element != Element::Raw);
        numbers.map(|(symbol, data)| {
            let start = (self.layout.address(symbol) - FIRST_ADDRESS) as usize;
            (symbol, data, &self.memory.words[start..][..data.words() as usize])
        })
    }

    fn scalars(&self) -> Vec<(Symbol, i64)> {
        let scalars = self
            .numeric_data()
            .filter(|(_, data, _)| data.array_words.is_none() && !data.element.is_float());
        scalars.map(|(symbol, data, words)| (symbol, data.element.value_of(words[0]))).collect()
    }

    fn reals(&self) -> Vec<(Symbol, f64)> {
        let mut reals = Vec::new();
        for (symbol, data, words) in self.numeric_data() {
            let bits = match (data.array_words, data.element) {
                (None, Element::F32) => float::widen(words[0]),
                (None, Element::F64) => u64::from(words[1]) << 32 | u64::from(words[0]),
                _ => continue,
            };
            reals.push((symbol, f64::from_bits(bits)));
        }
        reals
    }

    fn arrays(&self) -> Vec<(Symbol, u64)> {
        let digest = |words: &[u32]| {
            let mut hasher = rustc_hash::FxHasher::default();
            words.hash(&mut hasher);
            hasher.finish()
        };
        let arrays = self.numeric_data().filter(|(_, data, _)| data.array_words.is_some());
        arrays.map(|(symbol, _, words)| (symbol, digest(words))).collect()
    }
}
