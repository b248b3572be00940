//! Static data.

use super::ModuleBuilder;
use crate::typed::{Anchor, FunctionId, Item, Number, StaticDefinition, StaticId};
use crate::types::{Float, Int, Type};
use quadc_midend::tac::{Constant, Element, Global, GlobalId, Storage, Unit};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The names of the two variables that a 64-bit integer is end in these.
pub(super) const LOW_SUFFIX: &str = "$lo";
pub(super) const HIGH_SUFFIX: &str = "$hi";

/// The home of a 64-bit static's high word comes just after that of its low word.
pub(super) fn high_half(low: GlobalId) -> GlobalId {
    GlobalId::from_u32(low.as_u32() + 1)
}

/// Constant bytes, packed into little-endian words.
#[derive(Default)]
pub(super) struct Words(pub BTreeMap<u32, Constant>);

impl Words {
    /// Puts the low `width` bits at a position that counts in bits too.
    fn put(&mut self, position: u64, width: u32, bits: u64) {
        // 64 bits that start inside a word reach into three.
        let shift = (position % 32) as u32;
        let placed = u128::from(bits & u64::MAX >> (64 - width)) << shift;
        for index in 0..(shift + width).div_ceil(32) {
            let word = self.0.entry((position / 32) as u32 + index).or_insert(0.into());
            word.offset |= (placed >> (32 * index)) as i32;
        }
    }

    /// For an item whose value is this number.
    pub fn put_number(&mut self, position: u64, Item { value, bits }: &Item, number: Number) {
        match (number, value.ty.float()) {
            (Number::Real(real), Some(Float::Single)) => {
                self.put(position, 32, (real as f32).to_bits().into())
            }
            (Number::Real(real), _) => self.put(position, 64, real.to_bits()),
            (Number::Integer(integer), _) => {
                let width = bits.map_or(8 * value.ty.int().map_or(4, Int::size), |bits| bits.width);
                self.put(position, width, integer as u64);
            }
        }
    }

    fn nonzero(self) -> Vec<(u32, Constant)> {
        self.0.into_iter().filter(|&(_, word)| word != 0.into()).collect()
    }
}

impl<'a> ModuleBuilder<'a> {
    pub(super) fn definition(&self, id: StaticId) -> &'a StaticDefinition {
        self.program.statics[id]
            .definition
            .as_ref()
            .expect("linking found every variable that is used")
    }

    pub(super) fn global(&mut self, id: StaticId) -> GlobalId {
        if let Some(global) = self.globals[id] {
            return global;
        }
        let (variable, StaticDefinition { ty, bytes, is_hidden, .. }) =
            (&self.program.statics[id], self.definition(id));
        // Only a scalar that nothing can point to is a variable, which may be kept in a register.
        let storage = if self.program.records.has_volatile(ty) {
            Storage::Data
        } else if ty.innermost().is_const {
            Storage::Const
        } else if ty.is_scalar() && !variable.is_address_taken {
            Storage::Static
        } else {
            Storage::Data
        };
        // An array of bytes may serve as raw storage, and so hold addresses.
        let is_raw = *is_hidden || ty.is_array() && ty.innermost().is_character();
        let is_home = storage == Storage::Static;
        let (words, alignment) = (bytes.div_ceil(4), self.extended_alignment(ty));
        let mut add = |suffix: &str, element: Element, array_words: Option<u32>| {
            let name = self.global_names.claim(&format!("{}{suffix}", variable.name)).to_string();
            let element = if is_raw && element != Element::F64 { Element::Raw } else { element };
            self.module.globals.push(Global {
                name,
                storage,
                element,
                array_words,
                alignment,
                initial: Vec::new(),
            })
        };
        let global = match element(ty.innermost()) {
            // A home holds what a register does: a `float` as a `double`, or half of 64 bits.
            Element::F32 if is_home => add("", Element::F64, None),
            element if ty.is_wide() && is_home => {
                let low = add(LOW_SUFFIX, Element::U32, None);
                assert!(add(HIGH_SUFFIX, element, None) == high_half(low));
                low
            }
            element => add("", element, (!ty.is_scalar() || ty.is_wide()).then_some(words)),
        };
        // Its value comes later, since that may have its own address in it.
        self.pending_data.push(id);
        *self.globals[id].insert(global)
    }

    /// The global whose address is the pointer to a function.
    pub(super) fn function_pointer(&mut self, id: FunctionId) -> GlobalId {
        let storage = Storage::Code(self.function(id));
        *self.function_pointers[id].get_or_insert_with(|| {
            self.module.globals.push(Global {
                name: self.global_names.claim(&self.program.functions[id].name).to_string(),
                storage,
                element: Element::Raw,
                array_words: None,
                alignment: None,
                initial: Vec::new(),
            })
        })
    }

    pub(super) fn string(&mut self, text: &Rc<[u8]>) -> GlobalId {
        *self.strings.entry(text.clone()).or_insert_with(|| {
            let mut words = Words::default();
            for (position, &byte) in (0..).step_by(8).zip(text.iter()) {
                words.put(position, 8, byte.into());
            }
            self.module.globals.push(Global {
                name: self.global_names.claim("string").to_string(),
                storage: Storage::Const,
                element: Element::Raw,
                array_words: Some(text.len() as u32 / 4 + 1),
                alignment: None,
                initial: words.nonzero(),
            })
        })
    }

    pub(super) fn constant(&mut self, (anchor, bytes): (Option<Anchor>, i32)) -> Constant {
        let global = anchor.map(|anchor| match anchor {
            Anchor::Static(id) => self.global(id),
            Anchor::String(text) => self.string(&text),
            Anchor::Function(id) => self.function_pointer(id),
        });
        Constant { global: global.map(|global| (global, Unit::Byte)), offset: bytes }
    }

    pub(super) fn initialise(&mut self, id: StaticId) {
        let global = self.global(id);
        let is_home = self.module.globals[global].storage == Storage::Static;
        let mut words = Words::default();
        for (&position, item) in &self.definition(id).initialiser {
            // The second is the value as one word or an address, if it is either.
            match (item.value.number(), item.value.constant()) {
                // A home holds its value just as a register would.
                (Some(Number::Real(real)), _) if is_home => words.put(0, 64, real.to_bits()),
                (Some(Number::Integer(bits)), Some(_)) if is_home => words.put(0, 32, bits as u64),
                (Some(number), _) => words.put_number(position, item, number),
                (None, Some((None, word))) => {
                    words.put_number(position, item, Number::Integer(word.into()))
                }
                (None, address) => {
                    let address = address.expect("the checker allows only constants here");
                    // An integer got this address by a cast, which the passes must know.
                    self.module.has_pointers_from_integers |= item.value.ty.int().is_some();
                    words.0.insert((position / 32) as u32, self.constant(address));
                }
            }
        }
        // The second word moves to the high half's own home.
        if is_home && self.definition(id).ty.is_wide() {
            let high = words.0.remove(&1).map(|word| (0, word));
            self.module.globals[high_half(global)].initial =
                Words(high.into_iter().collect()).nonzero();
        }
        self.module.globals[global].initial = words.nonzero();
    }
}

/// A 64-bit integer is reported by its words.
fn element(ty: &Type) -> Element {
    let int = match (ty.int(), ty.float()) {
        (Some(int), _) => int,
        (_, Some(Float::Single)) => return Element::F32,
        (_, Some(Float::Double | Float::LongDouble)) => return Element::F64,
        _ => return Element::Raw,
    };
    match (int.size(), int.is_signed()) {
        _ if int == Int::Bool => Element::Bool,
        (1, true) => Element::I8,
        (1, false) => Element::U8,
        (2, true) => Element::I16,
        (2, false) => Element::U16,
        (_, true) => Element::I32,
        (_, false) => Element::U32,
    }
}
