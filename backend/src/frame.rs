//! A function's frame. From the stack pointer up: outgoing arguments, the link, callee-saved
//! registers, spill slots and local objects. The caller's outgoing arguments lie just above.

use crate::Allocated;
use crate::slots::share_slots;
use cranelift_entity::SecondaryMap;
use quadc_midend::regalloc::{Convention, Location, Reg, Slot};
use quadc_midend::tac::{Base, ObjectId, Operation};
use quadc_vm::{Address, Constant, FrameArea, Kind, Register, Symbol};
use rustc_hash::FxHashMap;

/// A frame this large cannot fit any stack, so sizes stop growing here rather than overflow.
const MAX_WORDS: i32 = 1 << 28;

pub(crate) struct Frame {
    pub size: i32,
    pub areas: Vec<FrameArea>,
    link: i32,
    saves: Vec<Reg>,
    first_save: i32,
    slots: FxHashMap<Slot, i32>,
    first_slot: i32,
    objects: SecondaryMap<ObjectId, Option<i32>>,
}

pub(crate) fn register(reg: Reg) -> Register {
    Register::new(reg.number()).expect("the checker allows only r1 to K")
}

pub(crate) fn on_stack(offset: i32) -> Address {
    Address::IndirectOffset(Register::STACK, offset.into())
}

/// Where a caller puts an argument.
pub(crate) fn outgoing_argument(convention: Convention, index: usize) -> Address {
    match convention.caller_saved().nth(index) {
        Some(reg) => Address::Register(register(reg)),
        None => on_stack((index - convention.caller_saved().len()) as i32),
    }
}

impl Frame {
    pub fn new(input: Allocated, saves_link: bool) -> Self {
        let Allocated { function, problem, allocation, .. } = input;
        let in_registers = problem.convention().caller_saved().len();
        let on_stack = |arguments: usize| arguments.saturating_sub(in_registers) as i32;
        let last_argument = problem.ops().filter_map(|(_, op)| op.origin.stack_argument).max();
        let link = on_stack(last_argument.map_or(0, |index| index + 1));

        let locations = allocation.steps().flat_map(|(_, step)| step.locations());
        let mut saves: Vec<Reg> = locations
            .filter_map(|it| if let Location::Save(reg) = it { Some(reg) } else { None })
            .collect();
        saves.sort_unstable();
        saves.dedup();
        let first_save = link + i32::from(saves_link);
        let first_slot = first_save + saves.len() as i32;
        let slots = share_slots(problem, allocation);
        let first_object = first_slot + slots.values().max().map_or(0, |last| last + 1);

        // Only the objects that the code still mentions get a place.
        let mut size = first_object;
        let mut objects = SecondaryMap::<_, Option<i32>>::new();
        for inst in function.insts() {
            if let (&Operation::FrameAddress(object, ..), _) | (_, Some(Base::Frame(object))) =
                (&inst.op, inst.op.address().map(|address| address.base))
                && objects[object].is_none()
            {
                objects[object] = Some(size);
                size = MAX_WORDS.min(size.saturating_add_unsigned(function.objects[object].words));
            }
        }

        let incoming = size..size + on_stack(function.params.len());
        let areas = [
            (Kind::Call, 0..first_slot),
            (Kind::Spill, first_slot..first_object),
            (Kind::Call, incoming),
        ];
        let areas = areas.into_iter().filter(|(_, offsets)| !offsets.is_empty());
        let areas = areas.map(|(kind, offsets)| FrameArea { kind, offsets }).collect();
        Self { size, areas, link, saves, first_save, slots, first_slot, objects }
    }

    pub fn link(&self) -> Address {
        on_stack(self.link)
    }

    /// In words from the stack pointer.
    pub fn object(&self, object: ObjectId) -> i32 {
        self.objects[object].expect("every object that the code mentions has a place")
    }

    #[deny(clippy::wildcard_enum_match_arm, reason = "a new kind of location needs an arm here")]
    pub fn address(&self, location: Location) -> Address {
        match location {
            Location::Register(reg) => Address::Register(register(reg)),
            Location::Slot(slot) => on_stack(self.first_slot + self.slots[&slot]),
            Location::Argument(index) => on_stack(self.size + index as i32),
            Location::Save(reg) => {
                on_stack(self.first_save + self.saves.partition_point(|&it| it < reg) as i32)
            }
            Location::Home(global) => Address::Memory(Constant {
                symbol: Some((1, Symbol::from_u32(global.as_u32()))),
                offset: 0,
            }),
            _ => unreachable!("the backend knows every kind of location"),
        }
    }
}
