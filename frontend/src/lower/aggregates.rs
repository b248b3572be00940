//! Structure values, copies, and the initialisation of locals.

use super::data::Words;
use super::function::Lowerer;
use super::lvalues::Lvalue;
use super::pieces::{MAX_PIECES, Piece, pieces_of_bytes};
use super::pointers::Pointer;
use crate::typed::{Expr, ExprKind, Initialiser, Item, LocalId, Number};
use crate::types::{Qualifiers, Type};
use quadc_midend::tac::{BinaryOp, Class, Operand, Operation, Unit, Width};

impl Lowerer<'_, '_> {
    /// Where the value of a structure expression that is not an lvalue ends up.
    pub fn structure(&mut self, expr: &Expr) -> Pointer {
        match &expr.kind {
            ExprKind::Assign(target, value) => {
                // Finding the target may call, which must not move the source.
                let from = self.location(value);
                let from = self.pin(from);
                let to = self.location(target);
                self.at(target.span);
                self.copy(to, from, &target.ty.qualified(value.ty.qualifiers()));
                to
            }
            ExprKind::Call(callee, args) => {
                let result = self.temporary_object("result", &expr.ty);
                self.call_for_structure(callee, args, expr, result);
                result
            }
            ExprKind::Conditional(parts) => {
                // `c ? a : b` is `*(c ? &a : &b)`, which copies nothing.
                let address = self.function.temporary(Class::Integer);
                let [test, yes, no] = &**parts;
                self.choose(test, [yes, no], |this, arm| {
                    let chosen = this.read_structure(arm);
                    let chosen = this.materialise(chosen, Some(address));
                    this.write(Lvalue::Variable(address), &expr.ty, chosen.into());
                });
                Pointer::from_operand(address)
            }
            ExprKind::Comma(first, second) => {
                self.effect(first);
                self.read_structure(second)
            }
            ExprKind::Statements(statements, value) => {
                let result = self.temporary_object("value", &expr.ty);
                self.statement_expression(statements, value.as_deref(), |this, value| {
                    let from = this.location(value);
                    this.copy(result, from, &value.ty);
                });
                result
            }
            _ => unreachable!("no other expression gives a structure"),
        }
    }

    /// Where a structure's value is, for a reader that does not know its qualifiers. So a volatile
    /// one is read here, and any other is left where it is.
    pub fn read_structure(&mut self, expr: &Expr) -> Pointer {
        let object = self.location(expr);
        if !expr.ty.qualifiers().is_volatile {
            return object;
        }
        let value = self.temporary_object("value", &expr.ty);
        self.copy(value, object, &expr.ty);
        value
    }

    /// If any part of the type is volatile, every access is.
    pub fn copy(&mut self, to: Pointer, from: Pointer, ty: &Type) {
        let (size, mut unit) = (self.builder.size(ty), self.builder.unit_for(ty));
        if !self.builder.program.records.has_volatile(ty) {
            if let Some(pieces) = self.builder.pieces_of(ty) {
                return self.copy_pieces(to, from, &pieces, 1);
            }
            // A large one goes by words too, after the bytes that are left over.
            self.copy_pieces(to, from, &pieces_of_bytes((size & !3) as i32..size as i32), 1);
            unit = Unit::Word;
        }
        let (to, from) = (self.prepare(to, unit), self.prepare(from, unit));
        self.for_each_unit(size - size % unit.bytes() as u32, unit, |this, element| {
            let source = element(this, from);
            let source = this.address(source, Width::unsigned(unit), ty);
            let value = this.compute(None, Operation::Load(source));
            let target = element(this, to);
            let target = this.address(target, Width::unsigned(unit), ty);
            this.emit(None, Operation::Store(target, value.into()));
        });
    }

    /// Lowers `body` for each unit of an object. It is given a way to find that unit in any object.
    fn for_each_unit(
        &mut self,
        bytes: u32,
        unit: Unit,
        body: impl Fn(&mut Self, &dyn Fn(&mut Self, Pointer) -> Pointer),
    ) {
        let count = bytes.div_ceil(unit.bytes() as u32);
        if count <= MAX_PIECES {
            for index in 0..count as i32 {
                body(self, &|_, start| start.plus(index * unit.bytes()));
            }
            return;
        }
        // `i = 0; do body(i); while (++i < count);`
        let index = self.compute(None, Operation::Copy(0.into()));
        let (again, end) = (self.new_block(), self.new_block());
        self.start(again);
        body(self, &|this, start| this.advance(start, index.into(), unit.bytes(), unit, None));
        self.binary(Some(index), BinaryOp::Add, index, 1);
        let has_more = self.binary(None, BinaryOp::Lt, index, count as i32);
        self.emit(None, Operation::Branch(has_more, [again, end]));
        self.start(end);
    }

    pub fn initialise(&mut self, id: LocalId, values: &Initialiser) {
        let ty = &self.body.locals[id].ty;
        let start = match self.local(id) {
            Lvalue::Memory(start) => start,
            variables => {
                for item in values.values() {
                    self.assign_to(variables, &item.value);
                }
                return;
            }
        };
        let is_volatile = self.builder.program.records.has_volatile(ty);
        // An aggregate's integer constants and zeros are gathered into words.
        let (mut words, mut computed) = (Words::default(), Vec::new());
        for (&position, item) in values {
            let is_gathered = !ty.is_scalar() && !is_volatile;
            match item.value.number().filter(|_| is_gathered) {
                Some(number @ Number::Integer(_)) if item.value.ty.int().is_some() => {
                    words.put_number(position, item, number)
                }
                _ => computed.push((position, item)),
            }
        }
        // Whole words go first, so that a computed byte or bit-field can then be put into one.
        if !ty.is_scalar() {
            self.store_constants(start, ty, words, &computed);
        }
        let qualifiers = Qualifiers { is_const: false, is_volatile };
        for (position, Item { value, bits }) in computed {
            let part = start.plus(((position - bits.map_or(0, |it| it.shift.into())) / 8) as i32);
            match &value.kind {
                _ if value.ty.is_scalar() => {
                    let lvalue =
                        bits.map_or(Lvalue::Memory(part), |field| Lvalue::Bits(part, field));
                    let scalar = self.any_value(value);
                    self.write(lvalue, &value.ty.unqualified().qualified(qualifiers), scalar);
                }
                // The callee writes its result straight into the new object, with plain stores.
                ExprKind::Call(callee, args) if !is_volatile => {
                    self.call_for_structure(callee, args, value, part)
                }
                _ => {
                    let from = self.location(value);
                    self.copy(part, from, &value.ty.qualified(qualifiers));
                }
            }
        }
    }

    /// Stores the constants and zeros of an aggregate, a word at a time, less the words that
    /// `computed` values fill.
    fn store_constants(
        &mut self,
        start: Pointer,
        ty: &Type,
        mut words: Words,
        computed: &[(u64, &Item)],
    ) {
        let size = self.builder.size(ty);
        // Count the words that get neither a constant nor a whole computed value.
        let filled = |&(position, item): &(u64, &Item)| {
            let offset = (position / 8) as u32;
            let range = offset.div_ceil(4)..(offset + self.builder.size(&item.value.ty)) / 4;
            (item.bits.is_none() && !range.is_empty()).then_some(range)
        };
        let filled: Vec<_> = computed.iter().filter_map(filled).collect();
        let blanks = size.div_ceil(4) as usize
            - words.0.len()
            - filled.iter().map(|range| range.len()).sum::<usize>();
        let store = |this: &mut Self, at: Pointer, word: Operand| {
            let address = this.address(at, Width::Word, ty);
            this.emit(None, Operation::Store(address, word));
        };
        if blanks > MAX_PIECES as usize {
            // There are many: clear the whole object in a loop, and store no zero after that.
            self.for_each_unit(size, Unit::Word, |this, element| {
                let at = element(this, start);
                store(this, at, 0.into());
            });
            words.0.retain(|_, word| *word != 0.into());
        } else {
            // There are few: each is one more constant.
            let gap_starts = std::iter::once(0).chain(filled.iter().map(|range| range.end));
            let gap_ends = filled.iter().map(|range| range.start).chain([size.div_ceil(4)]);
            for index in gap_starts.zip(gap_ends).flat_map(|(from, to)| from..to) {
                words.0.entry(index).or_insert(0.into());
            }
            self.zero_floats(start, ty, &mut words);
        }
        for (index, word) in words.0 {
            store(self, start.plus(4 * index as i32), Operand::Const(word));
        }
    }

    /// Takes the zeros of floating-point members out of `words`, and stores them as floats.
    fn zero_floats(&mut self, start: Pointer, ty: &Type, words: &mut Words) {
        for Piece { offset, width } in self.builder.pieces_of(ty).unwrap_or_default() {
            let indices = offset as u32 / 4..(offset + width.bytes()) as u32 / 4;
            let is_zero = indices.clone().all(|index| words.0.get(&index) == Some(&0.into()));
            if width.class() == Class::Float && offset % 4 == 0 && is_zero {
                words.0.retain(|index, _| !indices.contains(index));
                let address = self.address(start.plus(offset), width, ty);
                self.emit(None, Operation::Store(address, Operand::zero(Class::Float)));
            }
        }
    }
}
