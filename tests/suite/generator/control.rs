//! Long jumps, computed gotos, and frames that grow.

use super::{Generator, Piece};

/// `handler` leads to the innermost open `setjmp`.
pub const PRELUDE: &str = "#include <setjmp.h>\nstatic jmp_buf *handler;";

impl Generator {
    /// Only a call runs between the two returns, so that no local changes and each keeps its value.
    /// `kept` is read only after the second.
    pub(super) fn protected_call(&mut self) -> Vec<Piece> {
        let (buffer, kept, target) =
            (self.fresh("b"), self.fresh("k"), self.rng.usize(..super::STATICS));
        vec![
            line!("if (calls_left-- > 0) {{"),
            line!("jmp_buf {buffer}, *outer = handler; volatile int tries = 0;"),
            line!("long long {kept} = {}; double {kept}r = {};", self.expression(1), self.real()),
            line!("int {kept}c[1] = {{{}}};", self.scalar()),
            line!("handler = &{buffer};"),
            line!(
                "if (setjmp({buffer})) g{target} += {kept} + {kept}c[0] + ({kept}r > 1) + {};",
                self.scalar()
            ),
            line!("if (tries++ < {}) g{target} = {};", self.rng.u8(1..3), self.call()),
            line!("handler = outer;"),
            line!("}}"),
        ]
    }

    pub(super) fn long_jump(&mut self) -> Vec<Piece> {
        vec![line!(
            "if (handler && {}) longjmp(*handler, {} & 3);",
            self.condition(),
            self.scalar()
        )]
    }

    /// clang refuses a computed goto in a function that has an array of variable length.
    pub(super) fn threaded_code_or_array(&mut self, depth: usize, is_in_loop: bool) -> Vec<Piece> {
        if self.signatures.len().is_multiple_of(2) {
            self.threaded_code(depth, is_in_loop)
        } else {
            self.growing_frame(depth, is_in_loop)
        }
    }

    fn threaded_code(&mut self, depth: usize, is_in_loop: bool) -> Vec<Piece> {
        let (table, labels) = (self.fresh("t"), [self.fresh("op"), self.fresh("op")]);
        let mut pieces =
            vec![line!("static void *const {table}[] = {{&&{}}};", labels.join(", &&"))];
        for label in labels {
            pieces.push(line!("if (fuel-- > 0) goto *{table}[{}];", self.index(2)));
            pieces.extend([line!("{label}:;"), self.block(depth, is_in_loop)]);
        }
        pieces.push(line!("if (fuel-- > 0) goto *{table}[{}];", self.index(2)));
        pieces
    }

    fn growing_frame(&mut self, depth: usize, is_in_loop: bool) -> Vec<Piece> {
        let (array, length) = (self.fresh("a"), self.fresh("n"));
        let mut pieces = vec![line!("{{ int {length} = ({} & 7) + 2;", self.scalar())];
        pieces.push(match self.rng.bool() {
            true => line!("int {array}[{length}];"),
            false => line!("int *{array} = __builtin_alloca({length} * sizeof(int));"),
        });
        pieces
            .push(line!("for (int i = 0; i < {length}; i++) {array}[i] = i + {};", self.scalar()));
        let outer = self.scalars.len();
        self.scalars.extend([format!("{array}[0]"), format!("{array}[{length} - 1]")]);
        pieces.push(self.block(depth, is_in_loop));
        self.scalars.truncate(outer);
        pieces.push(line!("{} += {array}[0] + {array}[{length} - 1]; }}", self.scalar()));
        pieces
    }
}
