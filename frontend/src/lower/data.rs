//! Static data.

use super::Linker;
use crate::typed::{Anchor, StaticDefinition, StaticId};
use crate::types::{Int, Type};
use quadc_midend::tac::{Constant, Element, Global, GlobalId, Storage, Unit};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Constant bytes, packed into little-endian words.
#[derive(Default)]
pub(super) struct Words(pub BTreeMap<u32, Constant>);

impl Words {
    pub fn put(&mut self, offset: u32, size: u32, value: Constant) {
        let word = self.0.entry(offset / 4).or_insert(0.into());
        match size {
            4 => *word = value,
            _ => word.offset |= (value.offset & ((1 << (8 * size)) - 1)) << (offset % 4 * 8),
        }
    }

    fn nonzero(self) -> Vec<(u32, Constant)> {
        self.0.into_iter().filter(|&(_, word)| word != 0.into()).collect()
    }
}

impl<'a> Linker<'a> {
    pub(super) fn definition(&self, id: StaticId) -> &'a StaticDefinition {
        self.program.statics[id]
            .definition
            .as_ref()
            .expect("linking found every variable that is used")
    }

    pub(super) fn global(&mut self, id: StaticId) -> GlobalId {
        let (variable, StaticDefinition { ty, is_hidden, .. }) =
            (&self.program.statics[id], self.definition(id));
        let (words, alignment) = (self.size(ty).div_ceil(4), self.extended_alignment(ty));
        *self.globals[id].get_or_insert_with(|| {
            self.pending_data.push(id);
            let storage = match ty.innermost() {
                Type { is_const: true, is_volatile: false, .. } => Storage::Const,
                _ if ty.is_scalar() && !ty.is_volatile && !variable.is_address_taken => {
                    Storage::Static
                }
                _ => Storage::Data,
            };
            // An array of bytes may serve as raw storage, and so hold addresses.
            let is_raw = *is_hidden || ty.is_array() && ty.innermost().is_character();
            self.module.globals.push(Global {
                name: self.global_names.claim(&variable.name).to_string(),
                storage,
                element: ty.innermost().int().filter(|_| !is_raw).map_or(Element::Raw, element),
                array_words: (!ty.is_scalar()).then_some(words),
                alignment,
                initial: Vec::new(),
            })
        })
    }

    pub(super) fn string(&mut self, text: &Rc<[u8]>) -> GlobalId {
        *self.strings.entry(text.clone()).or_insert_with(|| {
            let mut words = Words::default();
            for (offset, &byte) in (0..).zip(text.iter()) {
                words.put(offset, 1, i32::from(byte).into());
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
        });
        Constant { global: global.map(|global| (global, Unit::Byte)), offset: bytes }
    }

    pub(super) fn initialise(&mut self, id: StaticId) {
        let global = self.global(id);
        let is_home = self.module.globals[global].storage == Storage::Static;
        let mut words = Words::default();
        for (&offset, value) in &self.definition(id).initialiser {
            // A home holds its value just as a register would.
            let size = if is_home { 4 } else { self.size(&value.ty) };
            let constant = value.constant().expect("the checker allows only constants here");
            words.put(offset, size, self.constant(constant));
        }
        self.module.globals[global].initial = words.nonzero();
    }

    /// The `argv` of a program with no arguments.
    pub(super) fn argv(&mut self) -> Constant {
        let name =
            Constant { global: Some((self.string(&b"a.out"[..].into()), Unit::Byte)), offset: 0 };
        let global = self.module.globals.push(Global {
            name: self.global_names.claim("arguments").to_string(),
            storage: Storage::Data,
            element: Element::Raw,
            array_words: Some(2),
            alignment: None,
            initial: vec![(0, name)],
        });
        Constant { global: Some((global, Unit::Byte)), offset: 0 }
    }
}

fn element(int: Int) -> Element {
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
