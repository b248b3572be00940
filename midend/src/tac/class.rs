//! Register classes. They do not compete, so a function is allocated once for each that it uses.

use std::ops::{Index, IndexMut};
use strum::Display;

/// Which file of registers a value goes in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Class {
    /// 32-bit integers and pointers. A 64-bit integer is two of these.
    #[default]
    Integer,
    /// A `double`, or a `float` as the `double` of the same value.
    Float,
}

impl Class {
    pub(crate) const ALL: [Self; 2] = [Self::Integer, Self::Float];

    /// How many words of memory a register's value takes.
    pub fn words(self) -> i32 {
        match self {
            Self::Integer => 1,
            Self::Float => 2,
        }
    }

    /// What its registers' names start with.
    pub fn letter(self) -> char {
        match self {
            Self::Integer => 'r',
            Self::Float => 'f',
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PerClass<T> {
    pub integer: T,
    pub float: T,
}

impl<T> Index<Class> for PerClass<T> {
    type Output = T;

    fn index(&self, class: Class) -> &T {
        match class {
            Class::Integer => &self.integer,
            Class::Float => &self.float,
        }
    }
}

impl<T> IndexMut<Class> for PerClass<T> {
    fn index_mut(&mut self, class: Class) -> &mut T {
        match class {
            Class::Integer => &mut self.integer,
            Class::Float => &mut self.float,
        }
    }
}
