//! Instructions as the course writes them: `Quad(Register(3), Mul, Register(1), Register(2))`.

mod parse;
mod print;
