//! From specifiers and a declarator to a type.

use super::alignment::{Request, strictest, tightest};
use super::scopes::Meaning;
use super::tags::TagScope;
use super::{Checker, Reported, Result};
use crate::limits::{DATA_BYTES, DECLARATOR_PARTS};
use crate::source::Span;
use crate::syntax::ast::{
    Basic, Declarator, Derivation, Modifier, Parameters, Specifier, Specifiers, TypeName,
};
use crate::types::{Float, Int, Kind, Length, Qualifiers, Signature, Type};
use std::iter::Peekable;
use std::rc::Rc;
use std::slice::Iter;

/// What a declaration's specifiers say.
pub(super) struct Base {
    pub ty: Type,
    pub storage: Option<Modifier>,
    pub is_inline: bool,
    /// For each name that the declaration declares.
    pub alignments: Vec<Request>,
    pub span: Span,
}

impl Checker<'_> {
    pub(super) fn base(&mut self, specifiers: &Specifiers) -> Result<Base> {
        self.read_specifiers(specifiers, TagScope::Any)
    }

    /// Where no declarator follows. `struct s;` declares a new type, hiding any outer one.
    pub(super) fn base_alone(&mut self, specifiers: &Specifiers) -> Result<Base> {
        self.read_specifiers(specifiers, TagScope::Innermost)
    }

    fn read_specifiers(&mut self, specifiers: &Specifiers, scope: TagScope) -> Result<Base> {
        let span = specifiers.span;
        // Specifiers come in any order, so first sort them by their kind.
        let (mut modifiers, mut basics, mut named) = (Vec::new(), Vec::new(), Vec::new());
        let mut alignments = Vec::new();
        let mut items = specifiers.items.iter().peekable();
        while let Some(specifier) = items.next() {
            match specifier {
                Specifier::Alignment(alignment) => alignments.extend(self.requests([alignment])?),
                Specifier::Modifier(modifier) => modifiers.push(*modifier),
                Specifier::Basic(basic) => basics.push(*basic),
                Specifier::TypeOfExpr(operand) => named.push(self.type_of(operand)?),
                Specifier::TypeOfType(name) => named.push(self.type_name(name)?),
                Specifier::TypedefName(name) => match self.scopes.names.get(&name.name) {
                    Some(Meaning::Typedef(ty)) => named.push(ty.clone()),
                    Some(Meaning::Broken(refusals)) => return self.inherit(refusals.clone()),
                    None => return self.unknown_type(&name.name, name.span),
                    _ => {
                        return self.fail(name.span, format!("`{}` is not a type here", name.name));
                    }
                },
                Specifier::Record { kind, alignments: before, tag, members } => {
                    let mut own = self.requests(before)?;
                    if members.is_some() {
                        own.extend(self.requests_after_body(&mut items)?);
                    }
                    named.push(self.record(
                        *kind,
                        tag.as_ref(),
                        members.as_deref(),
                        &own,
                        scope,
                        span,
                    )?);
                }
                Specifier::Enum { alignments: before, tag, constants } => {
                    let mut own = self.requests(before)?;
                    if constants.is_some() {
                        own.extend(self.requests_after_body(&mut items)?);
                    }
                    named.push(self.enumeration(
                        tag.as_ref(),
                        constants.as_deref(),
                        tightest(&own),
                    )?)
                }
            }
        }

        // The type is either a set of keywords, or one typedef name or tagged type.
        let ty = match named.pop() {
            None => self.basic_type(basics, span)?,
            Some(ty) if named.is_empty() && basics.is_empty() => ty,
            Some(_) => {
                return self.fail(span, "a declaration names one type only; is a `;` missing?");
            }
        };
        let mut classes = modifiers.iter().copied().filter(|modifier| modifier.is_storage_class());
        let storage = classes.next();
        if classes.next().is_some() {
            return self.fail(span, "a declaration has one storage class at most");
        }
        Ok(Base {
            ty: qualify(&ty, &modifiers),
            storage,
            is_inline: modifiers.contains(&Modifier::Inline),
            alignments,
            span,
        })
    }

    /// The attributes just after a tagged type's `}` are its own, and not the declared names'.
    fn requests_after_body(
        &mut self,
        rest: &mut Peekable<Iter<Specifier>>,
    ) -> Result<Vec<Request>> {
        let is_attribute =
            |it: &&Specifier| matches!(it, Specifier::Alignment(it) if !it.kind.is_alignas());
        let mut own = Vec::new();
        while let Some(Specifier::Alignment(after)) = rest.next_if(is_attribute) {
            own.extend(self.requests([after])?);
        }
        Ok(own)
    }

    fn basic_type(&mut self, mut words: Vec<Basic>, span: Span) -> Result<Type> {
        use Basic::{
            Bool, Char, Double, ImplicitInt, Long, Refused, Short, Signed, Unsigned, Void,
        };
        // Sorted, `long int unsigned` is `unsigned long int`, with any sign first.
        words.sort_unstable();
        let sign = words.first().copied().filter(|word| matches!(word, Signed | Unsigned));
        let pick = |signed, unsigned| if sign == Some(Unsigned) { unsigned } else { signed };
        let int = match (sign, &words[usize::from(sign.is_some())..]) {
            (_, [.., Refused]) => return Err(Reported),
            (None, [Void]) => return Ok(Kind::Void.into()),
            (None, [Basic::Float]) => return Ok(Float::Single.into()),
            (None, [Double]) => return Ok(Float::Double.into()),
            (None, [Long, Double]) => return Ok(Float::LongDouble.into()),
            (None, [ImplicitInt]) => {
                self.warn(span, "this declaration has no type, so it is taken as `int`");
                Int::Int
            }
            (None, [Bool]) => Int::Bool,
            // Plain `char` is a third type, beside the signed and the unsigned.
            (None, [Char]) => Int::Char,
            (_, [Char]) => pick(Int::SignedChar, Int::UnsignedChar),
            (_, [Short] | [Short, Basic::Int]) => pick(Int::Short, Int::UnsignedShort),
            (_, [] | [Basic::Int]) => pick(Int::Int, Int::UnsignedInt),
            (_, [Long] | [Long, Basic::Int]) => pick(Int::Long, Int::UnsignedLong),
            (_, [Long, Long] | [Long, Long, Basic::Int]) => {
                pick(Int::LongLong, Int::UnsignedLongLong)
            }
            _ => return self.fail(span, "these type specifiers do not go together"),
        };
        Ok(int.into())
    }

    pub(super) fn type_name(&mut self, name: &TypeName) -> Result<Type> {
        let base = self.base(&name.specifiers)?;
        self.refuse_alignas(&base.alignments, "in a type name")?;
        match base.storage {
            Some(class) => self.fail(base.span, format!("`{class}` is not allowed in a type name")),
            None => self.declared_type(&base, &name.declarator),
        }
    }

    pub(super) fn declared_type(&mut self, base: &Base, declarator: &Declarator) -> Result<Type> {
        let span = declarator.name.as_ref().map_or(base.span, |name| name.span);
        if declarator.parts.len() > DECLARATOR_PARTS {
            return self.fail(
                span,
                format!("this declarator is over the limit of {DECLARATOR_PARTS} parts"),
            );
        }
        // The parts go from the name outwards, and the type is built from the outside in. For `int
        // *a[3]`: `int`, a pointer to that, an array of those.
        let mut ty = base.ty.clone();
        for part in declarator.parts.iter().rev() {
            ty = self.derive(ty, part, span)?;
        }
        // An alignment is that of the whole object, wherever it was written.
        let mut requests = self.requests(&declarator.alignments)?;
        requests.extend(&base.alignments);
        self.aligned(ty, &requests, base.storage)
    }

    /// A pointer to, an array of, or a function that returns `ty`.
    fn derive(&mut self, ty: Type, part: &Derivation, span: Span) -> Result<Type> {
        match part {
            Derivation::Pointer(modifiers, alignments) => {
                let alignment = strictest(&self.requests(alignments)?);
                match modifiers.iter().find(|it| it.is_storage_class()) {
                    Some(class) => self.fail(span, format!("`{class}` cannot follow `*`")),
                    None => Ok(Type { alignment, ..qualify(&ty.pointer_to(), modifiers) }),
                }
            }
            Derivation::Array(length) => self.array_type(ty, length.as_ref(), span),
            Derivation::UnspecifiedArray if self.is_in_prototype => {
                Ok(Kind::Array(Rc::new(ty), Length::Variable(None)).into())
            }
            Derivation::UnspecifiedArray => self.fail(span, "`[*]` is allowed only in a prototype"),
            Derivation::Function(_) | Derivation::OldStyle(_)
                if matches!(ty.kind, Kind::Array(..) | Kind::Function(_)) =>
            {
                self.fail(span, "a function cannot return an array or a function")
            }
            Derivation::OldStyle(_) => self.derive(ty, &Derivation::Function(None), span),
            Derivation::Function(parameters) => {
                // The names and tags of a parameter list end with it.
                let was_in_one = std::mem::replace(&mut self.is_in_prototype, true);
                let params =
                    parameters.as_ref().map(|it| self.in_scope(|this| this.parameters(it)));
                self.is_in_prototype = was_in_one;
                let params = params.transpose()?;
                let is_variadic = parameters.as_ref().is_some_and(|it| it.is_variadic);
                Ok(Kind::Function(Rc::new(Signature {
                    result: ty.unqualified(),
                    params,
                    is_variadic,
                }))
                .into())
            }
        }
    }

    pub(super) fn array_of(
        &mut self,
        element: Type,
        length: Option<i64>,
        span: Span,
    ) -> Result<Type> {
        let size = self.size_of(&element, span, "this array's element")?;
        if !size.is_multiple_of(self.program.records.align(&element)) {
            return self
                .fail(span, "the size of this array's element is not a multiple of its alignment");
        }
        self.check_size(i64::from(size.max(1)).saturating_mul(length.unwrap_or(0)), span)?;
        let length = length.map_or(Length::Unknown, |length| Length::Constant(length as u32));
        Ok(Kind::Array(Rc::new(element), length).into())
    }

    pub(super) fn check_size(&mut self, bytes: i64, span: Span) -> Result<()> {
        if bytes > DATA_BYTES.into() {
            return self.fail(
                span,
                format!("this needs {bytes} bytes, over the data size limit of {DATA_BYTES}"),
            );
        }
        Ok(())
    }

    fn parameters(&mut self, parameters: &Parameters) -> Result<Vec<Type>> {
        let mut types = Vec::new();
        for TypeName { specifiers, declarator } in &parameters.list {
            let base = self.base(specifiers)?;
            let ty = self.parameter_type(&base, declarator)?;
            // `(void)` is the way to write an empty list.
            if ty.is_void() {
                if parameters.list.len() == 1
                    && declarator.name.is_none()
                    && !parameters.is_variadic
                {
                    break;
                }
                return self.fail(base.span, "a parameter cannot be `void`");
            }
            if let Some(name) = &declarator.name {
                self.bind(name, Meaning::Parameter(ty.clone()))?;
            }
            types.push(ty);
        }
        Ok(types)
    }

    /// An array or a function is passed as a pointer.
    pub(super) fn parameter_type(&mut self, base: &Base, declarator: &Declarator) -> Result<Type> {
        if let Some(class) = base.storage.filter(|&class| class != Modifier::Register) {
            return self.fail(base.span, format!("a parameter cannot be `{class}`"));
        }
        self.refuse_alignas(&base.alignments, "on a parameter")?;
        let ty = self.declared_type(base, declarator)?;
        Ok(match &ty.kind {
            Kind::Function(_) => ty.pointer_to(),
            Kind::Array(element, _) => Kind::Pointer(element.clone()).into(),
            _ => ty,
        })
    }
}

pub(super) fn qualify(ty: &Type, modifiers: &[Modifier]) -> Type {
    ty.qualified(Qualifiers {
        is_const: modifiers.contains(&Modifier::Const),
        is_volatile: modifiers.contains(&Modifier::Volatile),
    })
}
