//! `_Alignas`, `aligned` and `packed`. An alignment that is asked for becomes part of the declared type.

use super::{Checker, Result};
use crate::limits::DATA_BYTES;
use crate::source::Span;
use crate::syntax::ast::{self, Alignment, AlignmentKind, Modifier};
use crate::types::{Kind, Type};

/// What `aligned` means without a number, as under gcc.
const LARGEST_USEFUL: u32 = 16;

/// One of those, or a `#pragma pack`, evaluated.
#[derive(Clone, Copy)]
pub(super) struct Request {
    /// A power of two; or 0, which asks for nothing.
    bytes: u32,
    /// The standard's form has stricter rules than the attribute.
    is_alignas: bool,
    packing: Option<Packing>,
    span: Span,
}

/// How the members of a record are pushed together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Packing {
    /// No member is aligned, unless it asks to be.
    Attribute,
    /// No member is aligned to more than this.
    Pragma(u32),
}

pub(super) fn tightest(requests: &[Request]) -> Option<Packing> {
    requests.iter().filter_map(|request| request.packing).min()
}

/// The largest alignment that any of the requests asks for.
pub(super) fn strictest(requests: &[Request]) -> Option<u32> {
    requests.iter().map(|request| request.bytes).max().filter(|&bytes| bytes > 0)
}

impl Checker<'_> {
    pub(super) fn requests<'a>(
        &mut self,
        alignments: impl IntoIterator<Item = &'a Alignment>,
    ) -> Result<Vec<Request>> {
        let mut requests = Vec::new();
        for &Alignment { ref kind, span } in alignments {
            let bytes = match kind {
                AlignmentKind::Packed | AlignmentKind::Pack(_) => 0,
                AlignmentKind::Attribute(None) => LARGEST_USEFUL,
                AlignmentKind::Attribute(Some(bytes)) | AlignmentKind::Bytes(bytes) => {
                    self.alignment_in_bytes(bytes)?
                }
                AlignmentKind::Like(name) => {
                    let ty = self.type_name(name)?;
                    self.size_of(&ty, span, "this operand")?;
                    self.program.records.align(&ty)
                }
            };
            let packing = match *kind {
                AlignmentKind::Packed => Some(Packing::Attribute),
                AlignmentKind::Pack(bytes) => Some(Packing::Pragma(bytes)),
                _ => None,
            };
            requests.push(Request { bytes, is_alignas: kind.is_alignas(), packing, span });
        }
        Ok(requests)
    }

    fn alignment_in_bytes(&mut self, expr: &ast::Expr) -> Result<u32> {
        match u32::try_from(self.constant_integer(expr, "an alignment")?) {
            Ok(bytes) if bytes == 0 || bytes.is_power_of_two() && bytes <= DATA_BYTES => Ok(bytes),
            _ => self.fail(
                expr.span,
                format!("an alignment must be a power of two, up to {DATA_BYTES}"),
            ),
        }
    }

    /// The type of a name that is declared with these requests and this storage class.
    pub(super) fn aligned(
        &mut self,
        ty: Type,
        requests: &[Request],
        storage: Option<Modifier>,
    ) -> Result<Type> {
        let Some(bytes) = strictest(requests) else { return Ok(ty) };
        let natural = self.program.records.align(&ty);
        if let Some(&Request { span, .. }) = requests.iter().find(|request| request.is_alignas) {
            if matches!(ty.kind, Kind::Function(_)) {
                return self.fail(span, "a function cannot have `_Alignas`");
            }
            if let Some(class @ (Modifier::Typedef | Modifier::Register)) = storage {
                return self.fail(span, format!("`_Alignas` cannot go with `{class}`"));
            }
            if bytes < natural {
                let ty = self.describe(&ty);
                return self.fail(span, format!("{ty} needs an alignment of at least {natural}"));
            }
        }
        // Only a typedef can lower an alignment.
        let bytes = if storage == Some(Modifier::Typedef) { bytes } else { bytes.max(natural) };
        Ok(Type { alignment: Some(bytes), ..ty })
    }

    /// `place` is where it is not allowed, such as "on a parameter".
    pub(super) fn refuse_alignas(&mut self, requests: &[Request], place: &str) -> Result<()> {
        match requests.iter().find(|request| request.is_alignas) {
            Some(request) => self.fail(request.span, format!("`_Alignas` is not allowed {place}")),
            None => Ok(()),
        }
    }
}
