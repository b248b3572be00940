//! A function's first call, step by step, for the machine stepper.

use crate::Compiled;
use anyhow::Result;
use quadc_vm::{
    Address, Change, Instruction, Place, Program, Progress, Register, Skimmer, Step, Value,
};
use serde::Serialize;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Recording {
    steps_before: u64,
    loads_before: u64,
    stores_before: u64,
    stack_pointer: u32,
    /// Those that have a value when it starts.
    registers: BTreeMap<String, String>,
    steps: Vec<RecordedStep>,
    is_cut_short: bool,
    /// The stack pointer on entry to each call that is open. It ends when there is none.
    #[serde(skip)]
    calls: Vec<u32>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "MachineStep", optional_fields))]
struct RecordedStep {
    pc: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    does: Option<Does>,
    /// What it wrote, if anything, and the value.
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    /// Set if it wrote a word of the stack.
    #[serde(skip_serializing_if = "Option::is_none")]
    address: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
enum Does {
    Load,
    Store,
    Call,
    Return,
    /// The jump that ends a `longjmp`.
    Unwind,
}

#[derive(Clone, Copy)]
pub struct Extent {
    /// Of one recording.
    pub most_steps: usize,
    /// No recording starts after so many steps of the run.
    pub patience: u64,
}

/// By function number. A function that is not called in time has none.
pub fn record(
    compiled: &Compiled,
    functions: &[usize],
    extent: Extent,
) -> Result<BTreeMap<usize, Recording>> {
    let mut recorder = Recorder::new(&compiled.code, functions, extent);
    let starts: Vec<usize> = recorder.awaited.keys().copied().collect();
    compiled.skim(extent.patience + extent.most_steps as u64, &starts, &mut recorder)?;
    Ok(recorder.recordings)
}

/// Compiled code makes at most one access in an instruction.
fn what_it_does(code: &Program, pc: usize) -> Option<Does> {
    let counts = crate::Counts::of(code.cost(pc, 1));
    // A `longjmp` loads the stack pointer, and then sets two more registers before it jumps.
    let is_long_jump = code.code[pc.saturating_sub(3)..pc].first().is_some_and(|it| {
        matches!(it.instruction, Instruction::Move(Address::Register(Register::STACK), _))
    });
    match code.code[pc].instruction {
        // A `setjmp` calls the next instruction, only to learn its address.
        Instruction::JumpSubroutine(1) => None,
        Instruction::BranchIndirect(_) if is_long_jump => Some(Does::Unwind),
        Instruction::JumpSubroutine(_) | Instruction::JumpSubroutineIndirect(_) => Some(Does::Call),
        Instruction::BranchIndirect(_) => Some(Does::Return),
        _ if counts.loads > 0 => Some(Does::Load),
        _ => (counts.stores > 0).then_some(Does::Store),
    }
}

/// Of each class, at most.
const REGISTERS: usize = Register::COUNT;

struct Recorder<'a> {
    code: &'a Program,
    extent: Extent,
    /// For each instruction.
    does: Vec<Option<Does>>,
    /// The functions that have not been called yet, by their first instruction.
    awaited: BTreeMap<usize, usize>,
    recordings: BTreeMap<usize, Recording>,
    /// The functions whose recordings are still taking steps.
    open: Vec<usize>,
    /// The last write to each integer register, and then to each float one.
    registers: [Option<Change>; 2 * REGISTERS],
    loads: u64,
    stores: u64,
}

impl Skimmer for Recorder<'_> {
    fn catch_up(&mut self, progress: &Progress) -> ControlFlow<()> {
        let mut steps = 0;
        (self.loads, self.stores) = (0, 0);
        for (&times, does) in progress.executions.iter().zip(&self.does) {
            steps += times;
            match does {
                Some(Does::Load) => self.loads += times,
                Some(Does::Store) => self.stores += times,
                _ => {}
            }
        }
        for &change in &progress.registers {
            self.note(change);
        }
        if steps < self.extent.patience {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    fn see(&mut self, step: &Step) -> ControlFlow<()> {
        // A function's first instruction opens its recording.
        if let Some(function) = self.awaited.remove(&step.pc) {
            self.open.push(function);
            self.recordings.insert(function, self.start(step));
        }

        // Keep the state that the next one will start from.
        let (does, change) = (self.does[step.pc], step.changes.last().copied());
        self.loads += u64::from(does == Some(Does::Load));
        self.stores += u64::from(does == Some(Does::Store));
        if let Some(change) = change {
            self.note(change);
        }

        // The step goes into each open recording. That closes when it is full, or on its return.
        let recorded = RecordedStep {
            pc: step.pc,
            does,
            place: change.map(|it| self.code.describe(it.place)),
            value: change.map(|it| it.contents.to_string()),
            address: match change.map(|it| it.place) {
                Some(Place::Stack(bytes)) => {
                    Some(step.stack_pointer.wrapping_add_signed(bytes >> 2))
                }
                _ => None,
            },
        };
        for function in std::mem::take(&mut self.open) {
            let recording = self.recordings.get_mut(&function).expect("it has been started");
            recording.steps.push(recorded.clone());
            match does {
                Some(Does::Call) => recording.calls.push(step.stack_pointer),
                Some(Does::Return) => _ = recording.calls.pop(),
                // It ends the calls whose frames lie below the one that it goes back to.
                Some(Does::Unwind) => recording.calls.retain(|&top| top > step.stack_pointer),
                _ => {}
            }
            let is_over = recording.calls.is_empty();
            recording.is_cut_short = !is_over && recording.steps.len() == self.extent.most_steps;
            if !is_over && !recording.is_cut_short {
                self.open.push(function);
            }
        }
        if self.open.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl<'a> Recorder<'a> {
    fn new(code: &'a Program, functions: &[usize], extent: Extent) -> Self {
        Self {
            code,
            extent,
            does: (0..code.code.len()).map(|pc| what_it_does(code, pc)).collect(),
            awaited: functions.iter().map(|&index| (code.functions[index].start, index)).collect(),
            recordings: BTreeMap::new(),
            open: Vec::new(),
            registers: [None; 2 * REGISTERS],
            loads: 0,
            stores: 0,
        }
    }

    /// Keeps it, if it is of a register.
    fn note(&mut self, change: Change) {
        match change.place {
            Place::Register(it) => self.registers[usize::from(it.number())] = Some(change),
            Place::Float(it) => self.registers[REGISTERS + usize::from(it.number())] = Some(change),
            _ => {}
        }
    }

    /// The state just before the step.
    fn start(&self, step: &Step) -> Recording {
        let mut registers = BTreeMap::new();
        for argument in self.code.entry.iter().flat_map(|entry| &entry.arguments) {
            if let Address::Register(register) = argument.place {
                registers.insert(register.to_string(), argument.value.to_string());
            }
        }
        for change in self.registers.iter().flatten() {
            registers.insert(self.code.describe(change.place), change.contents.to_string());
        }
        // A function's first instruction may make its frame.
        let frame = match self.code.code[step.pc].instruction {
            Instruction::Quad(Address::Register(Register::STACK), _, _, Value::Immediate(size)) => {
                size.offset
            }
            _ => 0,
        };
        Recording {
            steps_before: step.number - 1,
            loads_before: self.loads,
            stores_before: self.stores,
            stack_pointer: step.stack_pointer.wrapping_add_signed(frame),
            registers,
            steps: Vec::new(),
            is_cut_short: false,
            calls: vec![step.stack_pointer.wrapping_add_signed(frame)],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, Program};
    use quadc_midend::allocators::LinearScan;
    use serde_json::json;
    use std::io::{empty, sink};

    /// Each function but `main` is first called after a long loop.
    const SOURCE: &str = "
        int table[64]; double total;
        int early(int n) { return table[n & 63] + n; }
        double late(double x, int n) { return x * early(n); }
        int never(void) { return 1; }
        int main(void) {
          for (int i = 0; i < 2000; i++) table[i & 63] += i;
          for (int i = 0; i < 2000; i++) total += early(i) / 3.0;
          return late(total, 5) < 0 ? never() : 0;
        }";
    const EXTENT: Extent = Extent { most_steps: 50, patience: 1_000_000 };

    fn compiled() -> Compiled {
        let program = Program::from_source("late.c", SOURCE, &Options::default()).unwrap();
        program.compile(&LinearScan, 3).unwrap()
    }

    fn all_functions(compiled: &Compiled) -> Vec<usize> {
        (0..compiled.code.functions.len()).collect()
    }

    #[test]
    fn skimming_records_what_watching_every_step_does() {
        let compiled = compiled();
        let mut recorder = Recorder::new(&compiled.code, &all_functions(&compiled), EXTENT);
        let mut watcher = |step: &Step| {
            _ = recorder.see(step);
            ControlFlow::Continue(())
        };
        compiled.execute(&mut empty(), &mut sink(), &mut sink(), Some(&mut watcher)).unwrap();

        let skimmed = record(&compiled, &all_functions(&compiled), EXTENT).unwrap();
        assert_eq!(skimmed.len(), 3);
        assert_eq!(json!(skimmed), json!(recorder.recordings));
    }

    #[test]
    fn a_long_jump_ends_the_recordings_of_the_calls_that_it_leaves() {
        let source = "#include <setjmp.h>
            jmp_buf back;
            void inner(void) { longjmp(back, 1); }
            int catcher(void) { if (setjmp(back)) return 7; inner(); return 0; }
            int main(void) { return catcher() + 1; }";
        let program = Program::from_source("jump.c", source, &Options::default()).unwrap();
        let compiled = program.compile(&LinearScan, 3).unwrap();
        let recordings = record(&compiled, &[0, 1], Extent { most_steps: 500, ..EXTENT }).unwrap();
        let [inner, catcher] = [0, 1].map(|function| recordings[&function].steps.last().unwrap());
        assert!(inner.does == Some(Does::Unwind) && catcher.does == Some(Does::Return));
        assert_eq!(compiled.code.function_at(catcher.pc).unwrap().name, "catcher");
    }

    #[test]
    fn no_recording_starts_past_the_patience() {
        let compiled = compiled();
        let with = |patience| {
            record(&compiled, &all_functions(&compiled), Extent { patience, ..EXTENT }).unwrap()
        };
        let last = with(EXTENT.patience).values().map(|it| it.steps_before).max().unwrap();
        assert_eq!((with(last).len(), with(last + 1).len()), (2, 3));
    }
}
