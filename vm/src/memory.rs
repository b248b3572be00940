//! Word-addressed memory: a guard at the null address, then the data, then the stack.

use crate::instruction::{Constant, Narrow};
use crate::program::{Program, Symbol};
use crate::trap::Trap;
use cranelift_entity::SecondaryMap;

/// Addresses below this trap, so that a field of a null structure does too.
pub(crate) const FIRST_ADDRESS: u32 = 1024;

/// In words. C can ask for an array to be aligned, and seldom asks for more.
const ARRAY_ALIGNMENT: u32 = 16;

/// Where each symbol's data lies.
pub(crate) struct Layout {
    addresses: SecondaryMap<Symbol, u32>,
    /// The first address after the data.
    pub end: u32,
}

impl Layout {
    /// `None` if the data would pass `limit`.
    pub fn new(program: &Program, limit: u32) -> Option<Self> {
        let mut layout = Self { addresses: SecondaryMap::new(), end: FIRST_ADDRESS };
        for (symbol, data) in &program.data {
            let alignment = if data.array_words.is_some() { ARRAY_ALIGNMENT } else { 1 };
            layout.addresses[symbol] = layout.end.next_multiple_of(alignment);
            layout.end =
                layout.addresses[symbol].checked_add(data.words()).filter(|&end| end <= limit)?;
        }
        Some(layout)
    }

    pub fn address(&self, symbol: Symbol) -> u32 {
        self.addresses[symbol]
    }

    pub fn resolve(&self, constant: Constant) -> u32 {
        let base = constant.symbol.map_or(0, |(scale, at)| u32::from(scale) * self.address(at));
        base.wrapping_add_signed(constant.offset)
    }
}

pub(crate) struct Memory {
    /// `words[0]` is at `FIRST_ADDRESS`, so that one bounds check also catches null.
    pub words: Vec<u32>,
}

impl Memory {
    pub fn new(end: u32) -> Self {
        // A zeroed allocation is mapped lazily: only the pages a run touches cost anything.
        Self { words: vec![0; (end - FIRST_ADDRESS) as usize] }
    }

    pub fn word(&mut self, address: u32) -> Result<&mut u32, Trap> {
        self.words.get_mut(address.wrapping_sub(FIRST_ADDRESS) as usize).ok_or(
            if address < FIRST_ADDRESS { Trap::NullAddress } else { Trap::BadAddress(address) },
        )
    }

    pub fn read_narrow(&mut self, narrow: Narrow, address: u32) -> Result<u32, Trap> {
        Ok(narrow.extract(*self.word(address / narrow.per_word())?, address))
    }

    pub fn write_narrow(&mut self, narrow: Narrow, address: u32, value: u32) -> Result<(), Trap> {
        narrow.insert(self.word(address / narrow.per_word())?, address, value);
        Ok(())
    }
}

impl Narrow {
    #[inline(always)]
    pub(crate) fn per_word(self) -> u32 {
        match self {
            Self::Byte | Self::SignedByte => 4,
            Self::Half | Self::SignedHalf => 2,
        }
    }

    #[inline(always)]
    fn shift(self, address: u32) -> u32 {
        address % self.per_word() * (32 / self.per_word())
    }

    #[inline(always)]
    pub(crate) fn extract(self, word: u32, address: u32) -> u32 {
        let bits = word >> self.shift(address);
        match self {
            Self::Byte => bits as u8 as u32,
            Self::SignedByte => bits as i8 as u32,
            Self::Half => bits as u16 as u32,
            Self::SignedHalf => bits as i16 as u32,
        }
    }

    #[inline(always)]
    pub(crate) fn insert(self, word: &mut u32, address: u32, value: u32) {
        let shift = self.shift(address);
        let mask = ((1 << (32 / self.per_word())) - 1) << shift;
        *word = *word & !mask | value << shift & mask;
    }
}
