//! A function's frame. From the stack pointer up: outgoing arguments, the link, callee-saved
//! registers, spill slots, and the high word of a 64-bit result. The caller's outgoing arguments
//! lie just above. Its [objects](crate::objects) are on another stack.

use crate::Allocated;
use crate::long_jumps::saved_registers;
use crate::objects::{MAX_FRAME_WORDS, Objects};
use crate::operands::{home, in_register, on_stack};
use crate::slots::share_slots;
use quadc_midend::regalloc::{Location, Reg, Slot};
use quadc_midend::tac::{Class, Operation, PerClass};
use quadc_vm::{Address, FrameArea, Kind};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// Offsets are in words from the stack pointer.
pub(crate) struct Frame {
    pub size: i32,
    pub areas: Vec<FrameArea>,
    link: i32,
    places: PerClass<Places>,
    pub objects: Objects,
    /// The registers that wait here for the whole call, because of a `setjmp`.
    pub always_saved: Vec<(Class, Reg)>,
}

/// The memory that one class's allocation names.
#[derive(Default)]
struct Places {
    saves: FxHashMap<Reg, i32>,
    slots: FxHashMap<Slot, i32>,
    /// Its parameters on the stack, from the top of the frame.
    arguments: Vec<i32>,
}

impl Frame {
    pub fn new(input: Allocated, saves_link: bool) -> Self {
        let Allocated { function, conventions, .. } = input;
        let outgoing =
            function.insts().map(|inst| conventions.stack_words(function, inst.op.arguments()));
        let mut frame = Self {
            size: outgoing.max().unwrap_or(0),
            areas: Vec::new(),
            link: 0,
            places: PerClass::default(),
            objects: Objects::new(function),
            always_saved: saved_registers(input),
        };
        // A frame that a `longjmp` leads back to is never empty, so its stack pointer is its own.
        frame.link = frame.take((saves_link || function.calls_setjmp()).into());
        frame.add_saves(input);
        let first_slot = frame.size;
        frame.add_slots(input);

        let has = |test: fn(&Operation) -> bool| function.insts().any(|it| test(&it.op));
        let high_word = frame.take(has(|op| matches!(op, Operation::ReturnHigh(_))).into());
        let mut end = frame.size;
        for passing in conventions.receive(function) {
            if let Some(word) = passing.word {
                frame.places[passing.class].arguments.push(word);
                end += passing.class.words();
            }
        }

        let areas = [
            (Kind::Call, -i32::from(has(|op| *op == Operation::HighResult))..first_slot),
            (Kind::Spill, first_slot..high_word),
            (Kind::Call, high_word..end),
        ];
        let areas = areas.into_iter().filter(|(_, offsets)| !offsets.is_empty());
        frame.areas = areas.map(|(kind, offsets)| FrameArea { kind, offsets }).collect();
        frame
    }

    /// Grows by so many words, and gives the first.
    fn take(&mut self, words: u32) -> i32 {
        let first = self.size;
        self.size = MAX_FRAME_WORDS.min(first.saturating_add_unsigned(words));
        first
    }

    fn add_saves(&mut self, input: Allocated) {
        let mut registers = self.always_saved.clone();
        for own in input.classes {
            let (class, locations) = (
                own.problem.class(),
                own.allocation.steps().flat_map(|(_, step)| step.locations()),
            );
            let saved =
                |location| if let Location::Save(reg) = location { Some(reg) } else { None };
            let named: BTreeSet<Reg> = locations.filter_map(saved).collect();
            registers.extend(named.into_iter().map(|reg| (class, reg)));
        }
        for (class, reg) in registers {
            let word = self.take(class.words() as u32);
            self.places[class].saves.insert(reg, word);
        }
    }

    fn add_slots(&mut self, input: Allocated) {
        for own in input.classes {
            let (class, mut slots) =
                (own.problem.class(), share_slots(&own.problem, &own.allocation));
            let count = slots.values().max().map_or(0, |last| last + 1);
            let first = self.take((count * class.words()) as u32);
            for place in slots.values_mut() {
                *place = first + *place * class.words();
            }
            self.places[class].slots = slots;
        }
    }

    pub fn link(&self) -> Address {
        on_stack(Class::Integer, self.link)
    }

    /// Where the function puts the high word of its result: at the very top of its frame.
    pub fn own_high_word(&self) -> Address {
        on_stack(Class::Integer, self.size - 1)
    }

    /// So after a call, it is just below the stack pointer.
    pub fn callees_high_word(&self) -> Address {
        on_stack(Class::Integer, -1)
    }

    #[deny(clippy::wildcard_enum_match_arm, reason = "a new kind of location needs an arm here")]
    pub fn address(&self, class: Class, location: Location) -> Address {
        let places = &self.places[class];
        match location {
            Location::Register(reg) => in_register(class, reg),
            Location::Slot(slot) => on_stack(class, places.slots[&slot]),
            Location::Argument(index) => {
                on_stack(class, self.size + places.arguments[index as usize])
            }
            Location::Save(reg) => on_stack(class, places.saves[&reg]),
            Location::Home(global) => home(class, global),
            _ => unreachable!("the backend knows every kind of location"),
        }
    }
}
