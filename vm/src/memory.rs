//! Word-addressed memory: a guard at the null address, then the data, the stack, the
//! object stack, and the program's arguments.

use crate::float;
use crate::instruction::{Constant, Narrow, Span, Symbol};
use crate::program::Program;
use crate::trap::Trap;
use cranelift_entity::{EntityRef, PrimaryMap};
use std::ops::Range;

/// Addresses below this trap, so that a field of a null structure does too.
pub(crate) const FIRST_ADDRESS: u32 = 1024;

/// In words. Every array is aligned to at least this, as listings of format 1 expect.
const ARRAY_ALIGNMENT: u32 = 16;

/// Where each symbol's data lies.
pub(crate) struct Layout {
    addresses: PrimaryMap<Symbol, u32>,
    /// The first address after the data.
    pub end: u32,
}

impl Layout {
    /// `None` if the data would pass `limit`.
    pub fn new(program: &Program, limit: u32) -> Option<Self> {
        let mut layout = Self { addresses: PrimaryMap::new(), end: FIRST_ADDRESS };
        for (symbol, data) in &program.data {
            let least = if data.array_words.is_some() { ARRAY_ALIGNMENT } else { 1 };
            let alignment = data.alignment.map_or(least, |bytes| least.max(bytes / 4));
            layout.addresses.push(layout.end.next_multiple_of(alignment));
            layout.end =
                layout.addresses[symbol].checked_add(data.words()).filter(|&end| end <= limit)?;
        }
        Some(layout)
    }

    pub fn address(&self, symbol: Symbol) -> u32 {
        self.addresses[symbol]
    }

    /// The last that starts at or before the word.
    pub fn symbol_before(&self, word: u32) -> Option<Symbol> {
        let count = self.addresses.as_values_slice().partition_point(|&start| start <= word);
        count.checked_sub(1).map(Symbol::new)
    }

    pub fn resolve(&self, constant: Constant) -> u32 {
        let base = constant.symbol.map_or(0, |(scale, at)| u32::from(scale) * self.address(at));
        base.wrapping_add_signed(constant.offset)
    }
}

pub(crate) struct Memory {
    /// `words[0]` is at `FIRST_ADDRESS`, so that one bounds check also catches null.
    pub words: Vec<u32>,
    /// While a step is watched: the runs of bytes that it has written.
    pub written: Option<Vec<Range<u32>>>,
}

impl Memory {
    pub fn new(end: u32) -> Self {
        // A zeroed allocation is mapped lazily: only the pages a run touches cost anything.
        Self { words: vec![0; (end - FIRST_ADDRESS) as usize], written: None }
    }

    pub fn word(&mut self, address: u32) -> Result<&mut u32, Trap> {
        if address < FIRST_ADDRESS {
            return Err(Trap::NullAddress);
        }
        let word = self.words.get_mut((address - FIRST_ADDRESS) as usize);
        word.ok_or(Trap::BadAddress(4 * u64::from(address)))
    }

    /// The word that holds a byte or a half-word. A trap names the part, not the word.
    fn word_around(&mut self, narrow: Narrow, address: u32) -> Result<&mut u32, Trap> {
        self.word(address / narrow.per_word()).map_err(|trap| match trap {
            Trap::BadAddress(_) => {
                Trap::BadAddress(u64::from(address) * u64::from(4 / narrow.per_word()))
            }
            other => other,
        })
    }

    pub fn read_narrow(&mut self, narrow: Narrow, address: u32) -> Result<u32, Trap> {
        Ok(narrow.extract(*self.word_around(narrow, address)?, address))
    }

    pub fn write_narrow(&mut self, narrow: Narrow, address: u32, value: u32) -> Result<(), Trap> {
        narrow.insert(self.word_around(narrow, address)?, address, value);
        Ok(())
    }

    /// Goes byte by byte, so the span may cross from one word into the next. It gives what a
    /// register would hold.
    pub fn read_span(&mut self, span: Span, address: u32) -> Result<u64, Trap> {
        let mut value = 0;
        for index in 0..span.bytes() {
            let byte = self.read_narrow(Narrow::Byte, address.wrapping_add(index))?;
            value |= u64::from(byte) << (8 * index);
        }
        Ok(match span {
            Span::SignedHalf => (value as i16 as u32).into(),
            Span::Float => float::widen(value as u32),
            Span::Word | Span::Half | Span::Double => value,
        })
    }

    pub fn write_span(&mut self, span: Span, address: u32, value: u64) -> Result<(), Trap> {
        // A store that traps must change nothing, so first see that all its bytes exist.
        self.read_span(span, address)?;
        let bits = if span == Span::Float { float::narrow(value).into() } else { value };
        self.write_bytes(address, &bits.to_le_bytes()[..span.bytes() as usize])
    }

    pub fn read_bytes(&mut self, start: u32, count: u32) -> Result<Vec<u8>, Trap> {
        let byte = |index| Ok(self.read_narrow(Narrow::Byte, start.wrapping_add(index))? as u8);
        (0..count).map(byte).collect()
    }

    pub fn write_bytes(&mut self, start: u32, bytes: &[u8]) -> Result<(), Trap> {
        for (index, &byte) in (0..).zip(bytes) {
            self.write_narrow(Narrow::Byte, start.wrapping_add(index), byte.into())?;
        }
        if let Some(written) = &mut self.written {
            let end = start + bytes.len() as u32;
            match written.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => written.push(start..end),
            }
        }
        Ok(())
    }

    /// The bytes before the next null, but no more than `most`.
    pub fn read_string(&mut self, start: u32, most: Option<usize>) -> Result<Vec<u8>, Trap> {
        let mut text = Vec::new();
        while most != Some(text.len()) {
            match self.read_narrow(Narrow::Byte, start.wrapping_add(text.len() as u32))? {
                0 => break,
                byte => text.push(byte as u8),
            }
        }
        Ok(text)
    }
}

impl Span {
    fn bytes(self) -> u32 {
        match self {
            Self::Double => 8,
            Self::Word | Self::Float => 4,
            Self::Half | Self::SignedHalf => 2,
        }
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
