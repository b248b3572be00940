//! A routine's arguments: words in the queue, or in memory behind a `va_list`.

use crate::instruction::Span;
use crate::memory::Memory;
use crate::trap::Trap;

pub(super) struct Arguments<'a> {
    pub memory: &'a mut Memory,
    queue: Vec<u32>,
    /// The address of its first word, once a `va_list` has taken over from the queue.
    list: Option<u32>,
    /// The index of the next word. A format that numbers its arguments moves it at will.
    pub next: u32,
}

impl<'a> Arguments<'a> {
    pub fn queued(queue: Vec<u32>, memory: &'a mut Memory) -> Self {
        Self { memory, queue, list: None, next: 0 }
    }

    /// Takes a `va_list`, and the rest from that.
    pub fn follow_list(&mut self) -> Result<(), Trap> {
        self.list = Some(self.word()?);
        self.next = 0;
        Ok(())
    }

    pub fn word(&mut self) -> Result<u32, Trap> {
        let index = self.next;
        self.next = index.wrapping_add(1);
        let Some(list) = self.list else {
            let missing = || Trap::Service("the call or its format needs more arguments".into());
            return self.queue.get(index as usize).copied().ok_or_else(missing);
        };
        let address = list.wrapping_add(index.wrapping_mul(4));
        Ok(self.memory.read_span(Span::Word, address)? as u32)
    }

    /// A 64-bit integer. Its low word comes first.
    pub fn pair(&mut self) -> Result<u64, Trap> {
        Ok(u64::from(self.word()?) | u64::from(self.word()?) << 32)
    }

    pub fn real(&mut self) -> Result<f64, Trap> {
        self.pair().map(f64::from_bits)
    }

    pub fn string(&mut self) -> Result<Vec<u8>, Trap> {
        let start = self.word()?;
        self.memory.read_string(start, None)
    }

    /// `None` for a null pointer.
    pub fn optional_string(&mut self) -> Result<Option<Vec<u8>>, Trap> {
        match self.word()? {
            0 => Ok(None),
            start => self.memory.read_string(start, None).map(Some),
        }
    }

    /// Takes a pointer, and writes the bytes there.
    pub fn store(&mut self, bytes: &[u8]) -> Result<(), Trap> {
        let start = self.word()?;
        self.memory.write_bytes(start, bytes)
    }
}
