//! Watching only some stretches of a run, and going at full speed between them.

use crate::decode::{Op, decode};
use crate::fast;
use crate::instruction::{Address, Register};
use crate::machine::Machine;
use crate::services::{Services, World};
use crate::watch::{Change, Step, written_by};
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// All that a watcher would know by now, had it seen every step.
pub struct Progress {
    /// How often each instruction has been executed.
    pub executions: Vec<u64>,
    /// The last write to each register that has had one.
    pub registers: Vec<Change>,
}

pub trait Skimmer {
    /// A stretch is about to begin. `Break` ends the run instead.
    fn catch_up(&mut self, progress: &Progress) -> ControlFlow<()>;

    /// `Break` ends the stretch.
    fn see(&mut self, step: &Step) -> ControlFlow<()>;
}

impl Machine<'_> {
    /// A stretch begins when one of `starts` is reached for the first time, unless one is going on.
    /// The run is left, with no result, after the last.
    pub fn skim(mut self, world: World, starts: &[usize], skimmer: &mut dyn Skimmer) {
        // The fast loop stops at a general op, which makes that a breakpoint.
        let mut ops = decode(self.program, &self.layout, &mut self.floats);
        for &start in starts {
            ops[start] = Op::GENERAL;
        }
        let groups = fast::group(&ops);
        let mut services = Services::new(world, self.command_line, self.limits.output_bytes);
        self.flow[self.pc] += 1;

        let mut awaited: BTreeSet<usize> = starts.iter().copied().collect();
        while !awaited.is_empty() {
            fast::run(&mut self, &groups);
            let ending = if awaited.contains(&self.pc) {
                if skimmer.catch_up(&self.progress()).is_break() {
                    return;
                }
                self.watch(&mut services, &mut |step: &Step| {
                    awaited.remove(&step.pc);
                    skimmer.see(step)
                })
            } else {
                self.step(&mut services)
            };
            if !matches!(ending, Ok(None)) {
                return;
            }
        }
    }

    fn progress(&mut self) -> Progress {
        // A register has been written if any instruction that writes it has run.
        let executions = self.executions();
        let (mut integers, mut floats) = ([None; Register::COUNT], [None; Register::COUNT]);
        for (statement, _) in self.program.code.iter().zip(&executions).filter(|it| *it.1 > 0) {
            let written = written_by(&statement.instruction);
            match written {
                Some(Address::Register(it)) => integers[usize::from(it.number())] = written,
                Some(Address::Float(it)) => floats[usize::from(it.number())] = written,
                _ => {}
            }
        }
        let mut registers = Vec::new();
        for register in integers.into_iter().chain(floats).flatten() {
            registers.push(self.change_at(register).expect("reading a register cannot trap"));
        }
        Progress { executions, registers }
    }
}
