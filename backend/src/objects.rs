//! Where a function's arrays, structures and address-taken variables lie.
//!
//! They have a stack of their own, and their places follow from the TAC alone. So their addresses
//! are the same under every allocator, and a program cannot tell which one ran.

use crate::operands::{constant, per_word};
use cranelift_entity::SecondaryMap;
use quadc_midend::tac::{self, Base, Function, ObjectId, Unit, Width};
use quadc_vm::{Address, Narrow, Register, Span, Value};

/// A frame this large cannot fit any stack, so sizes stop growing here rather than overflow.
pub(crate) const MAX_FRAME_WORDS: i32 = 1 << 28;

/// Offsets are in words from the pointer of the object stack.
pub(crate) struct Objects {
    pub size: i32,
    offsets: SecondaryMap<ObjectId, Option<i32>>,
}

impl Objects {
    /// Only the objects that the code still mentions get a place.
    pub fn new(function: &Function) -> Self {
        let mut objects = Self { size: 0, offsets: SecondaryMap::new() };
        for object in function.objects_in_use() {
            objects.offsets[object] = Some(objects.size);
            let end = objects.size.saturating_add_unsigned(function.objects[object].words);
            objects.size = end.min(MAX_FRAME_WORDS);
        }
        objects
    }

    pub fn offset(&self, object: ObjectId) -> i32 {
        self.offsets[object].expect("every object that the code mentions has a place")
    }

    /// The operand of a load or a store, given where its index is.
    pub fn operand(&self, address: tac::Address, index: Option<Value>) -> Address {
        let unit = address.unit;
        let index = if let Some(Value::At(Address::Register(index))) = index {
            index
        } else {
            Register::ZERO
        };
        let (base, offset) = match address.base {
            Base::Absolute => (index, address.offset.into()),
            Base::Global(global) => (
                index,
                constant(tac::Constant { global: Some((global, unit)), offset: address.offset }),
            ),
            Base::Frame(object) => (
                Register::OBJECT_STACK,
                (self.offset(object) * per_word(unit)).wrapping_add(address.offset).into(),
            ),
        };
        let is_in_bytes = unit == Unit::Byte;
        match address.width {
            Width::F32 => Address::Span(Span::Float, base, offset),
            Width::F64 => Address::Span(Span::Double, base, offset),
            Width::Word if is_in_bytes => Address::Span(Span::Word, base, offset),
            Width::I16 if is_in_bytes => Address::Span(Span::SignedHalf, base, offset),
            Width::U16 if is_in_bytes => Address::Span(Span::Half, base, offset),
            Width::Word if base == Register::ZERO => Address::Memory(offset),
            Width::Word if offset == 0.into() && !base.is_stack_pointer() => {
                Address::Indirect(base)
            }
            Width::Word => Address::IndirectOffset(base, offset),
            Width::I8 => Address::Narrow(Narrow::SignedByte, base, offset),
            Width::U8 => Address::Narrow(Narrow::Byte, base, offset),
            Width::I16 => Address::Narrow(Narrow::SignedHalf, base, offset),
            Width::U16 => Address::Narrow(Narrow::Half, base, offset),
        }
    }
}
