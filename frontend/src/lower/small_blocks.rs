//! The library's `memcpy`, `memmove` and `memset`, in line where the size is a small constant.
//!
//! `memcpy(&word, p, 4)` is how C says "load a word from here", and becomes just that. No address
//! is then taken, so `word` can be a variable. It is sound since the same bytes are read and written
//! as by the call, and `memmove` loads them all before it stores any.

use super::calls::Wanted;
use super::function::Lowerer;
use super::pieces::{Piece, pieces_of_bytes};
use super::pointers::Pointer;
use super::scalars::Scalar;
use crate::typed::{Callee, Expr, ExprKind};
use crate::types::{Int, Type};
use quadc_midend::tac::{BinaryOp, Class, Operand, Operation};

/// So many bytes, unless they are one whole object of few pieces.
const MAX_BYTES: i64 = 64;
/// Each piece of a move takes a register.
const MAX_MOVED_PIECES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Job {
    Copy,
    Move,
    Set,
}

impl Lowerer<'_, '_> {
    /// Gives the call's result. `None` if it is no such call, and then nothing is lowered.
    pub fn small_block(
        &mut self,
        callee: &Callee,
        args: &[Expr],
        call: &Expr,
        wanted: Wanted,
    ) -> Option<Scalar> {
        let (job, [to, source, size]) = (self.job_of(callee)?, args) else { return None };
        let is_as_declared = to.ty.pointee().is_some()
            && call.ty.pointee().is_some()
            && if job == Job::Set { source.ty.is_word() } else { source.ty.pointee().is_some() };
        if !is_as_declared {
            return None;
        }
        let pieces = self.pieces_for(job, to, source, size.integer()?)?;

        // From right to left, like any arguments. The first may change a static that the second reads.
        let target;
        if job == Job::Set {
            let byte = self.value(source);
            let byte = self.snapshot(byte);
            target = self.pointer(to);
            self.at(call.span);
            self.fill_pieces(target, byte, &pieces);
        } else {
            let from = self.pointer(source);
            let from = self.pin(from);
            target = self.pointer(to);
            self.at(call.span);
            let at_once = if job == Job::Move { MAX_MOVED_PIECES } else { 1 };
            self.copy_pieces(target, from, &pieces, at_once);
        }
        if wanted == Wanted::Nothing {
            return Some(Scalar::zero(&call.ty));
        }
        Some(self.materialise(target, None).into())
    }

    fn job_of(&self, callee: &Callee) -> Option<Job> {
        let &Callee::Direct(id) = callee else { return None };
        let function = &self.builder.program.functions[id];
        match &*function.name {
            _ if !function.body.as_ref()?.is_library => None,
            "memcpy" => Some(Job::Copy),
            "memmove" => Some(Job::Move),
            "memset" => Some(Job::Set),
            _ => None,
        }
    }

    /// An object of just that size is cut by its type, as its assignment would be.
    fn pieces_for(&self, job: Job, to: &Expr, source: &Expr, bytes: i64) -> Option<Vec<Piece>> {
        // Only zero is the same pattern as a float and as bytes.
        let may_be_floats = job != Job::Set || source.integer() == Some(0);
        let size_of = |ty: &Type| self.builder.program.records.size(ty).map(i64::from);
        let mut types = [to, source].into_iter().filter_map(object_type);
        let pieces = match types.find(|ty| size_of(ty) == Some(bytes)) {
            Some(ty) if may_be_floats => self.builder.pieces_of(ty)?,
            _ if (0..=MAX_BYTES).contains(&bytes) => pieces_of_bytes(0..bytes as i32),
            _ => return None,
        };
        (job != Job::Move || pieces.len() <= MAX_MOVED_PIECES).then_some(pieces)
    }

    /// It loads so many pieces `at_once`, and then stores them.
    pub fn copy_pieces(&mut self, to: Pointer, from: Pointer, pieces: &[Piece], at_once: usize) {
        let (to, from) = (self.prepare_for(to, pieces), self.prepare_for(from, pieces));
        let plain = Type::from(Int::Int);
        for group in pieces.chunks(at_once) {
            let mut values = Vec::new();
            for piece in group {
                let source = self.address(from.plus(piece.offset), piece.width, &plain);
                values.push(self.compute(None, Operation::Load(source)));
            }
            for (piece, value) in group.iter().zip(values) {
                let target = self.address(to.plus(piece.offset), piece.width, &plain);
                self.emit(None, Operation::Store(target, value.into()));
            }
        }
    }

    fn fill_pieces(&mut self, to: Pointer, byte: Operand, pieces: &[Piece]) {
        const IN_EACH_BYTE: i32 = 0x0101_0101;
        let word: Operand = match byte.integer() {
            Some(number) => (number & 0xff).wrapping_mul(IN_EACH_BYTE).into(),
            None => {
                let low = self.binary(None, BinaryOp::And, byte, 0xff);
                self.binary(None, BinaryOp::Mul, low, IN_EACH_BYTE).into()
            }
        };
        let to = self.prepare_for(to, pieces);
        for piece in pieces {
            let value = match piece.width.class() {
                Class::Float => Operand::zero(Class::Float),
                _ => word,
            };
            let target = self.address(to.plus(piece.offset), piece.width, &Int::Int.into());
            self.emit(None, Operation::Store(target, value));
        }
    }

    /// The pointer in a form that serves for all the pieces.
    fn prepare_for(&mut self, pointer: Pointer, pieces: &[Piece]) -> Pointer {
        let finest = pieces.iter().map(|piece| piece.width.unit()).min();
        finest.map_or(pointer, |unit| self.prepare(pointer, unit))
    }
}

/// What an argument pointed to, before it became a `void *`.
fn object_type(argument: &Expr) -> Option<&Type> {
    match &argument.kind {
        ExprKind::Convert(inner) => object_type(inner),
        // An array stands for all of itself.
        ExprKind::AddressOf(object) => Some(&object.ty),
        _ => argument.ty.pointee(),
    }
}
