//! A function's first call, step by step, for the machine stepper.

use crate::Compiled;
use anyhow::Result;
use quadc_vm::{Address, Change, Instruction, Place, Program, Register, Step, Value};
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
    /// How many calls deep it is now. It ends at 0.
    #[serde(skip)]
    depth: usize,
}

#[derive(Serialize)]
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
    let code = &compiled.code;
    let mut recorder = Recorder {
        code,
        extent,
        does: (0..code.code.len()).map(|pc| what_it_does(code, pc)).collect(),
        awaited: functions.iter().map(|&index| (code.functions[index].start, index)).collect(),
        recordings: BTreeMap::new(),
        registers: [None; 2 * REGISTERS],
        loads: 0,
        stores: 0,
    };
    let steps = extent.patience + extent.most_steps as u64;
    compiled.watch(steps, &mut |step: &Step| recorder.see(step))?;
    Ok(recorder.recordings)
}

/// Compiled code makes at most one access in an instruction.
fn what_it_does(code: &Program, pc: usize) -> Option<Does> {
    let counts = crate::Counts::of(code.cost(pc, 1));
    match code.code[pc].instruction {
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
    /// The last write to each integer register, and then to each float one.
    registers: [Option<Change>; 2 * REGISTERS],
    loads: u64,
    stores: u64,
}

impl Recorder<'_> {
    fn see(&mut self, step: &Step) -> ControlFlow<()> {
        if let Some(function) = self.awaited.remove(&step.pc) {
            let recording = self.start(step);
            self.recordings.insert(function, recording);
        }
        let (does, change) = (self.does[step.pc], step.changes.last().copied());
        self.loads += u64::from(does == Some(Does::Load));
        self.stores += u64::from(does == Some(Does::Store));
        match change.map(|it| it.place) {
            Some(Place::Register(it)) => self.registers[usize::from(it.number())] = change,
            Some(Place::Float(it)) => self.registers[REGISTERS + usize::from(it.number())] = change,
            _ => {}
        }

        let mut is_recording = false;
        for recording in self.recordings.values_mut().filter(|it| it.depth > 0 && !it.is_cut_short)
        {
            recording.steps.push(RecordedStep {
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
            });
            recording.depth += usize::from(does == Some(Does::Call));
            recording.depth -= usize::from(does == Some(Does::Return));
            recording.is_cut_short =
                recording.depth > 0 && recording.steps.len() == self.extent.most_steps;
            is_recording = true;
        }
        let may_start_another = !self.awaited.is_empty() && step.number < self.extent.patience;
        if is_recording || may_start_another {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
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
            depth: 1,
        }
    }
}
