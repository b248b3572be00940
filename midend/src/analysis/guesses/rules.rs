//! The table of rules. Each names a kind of target, and has the chance that a branch takes such a
//! target when its other one is not of that kind.
//!
//! The chances are in `odds.tsv`, as `quadc odds` has fitted them to profiles.

use std::sync::LazyLock;
use strum::{Display, EnumCount, EnumIter, EnumMessage, EnumString};

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Display,
    EnumString,
    EnumMessage,
    EnumIter,
    EnumCount,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Rule {
    // Rules that decide alone.
    #[strum(message = "the source does not expect it")]
    Unexpected,
    #[strum(message = "it can only end in a failure")]
    Fails,
    #[strum(message = "it calls a function that is marked cold")]
    CallsColdFunction,

    // Ways out of a loop, of which one decides alone.
    #[strum(message = "it ends a loop whose test is an ordering")]
    EndsCount,
    #[strum(message = "it ends a loop whose test is an equality")]
    EndsSearch,
    #[strum(message = "it leaves a loop in the middle")]
    Breaks,
    #[strum(message = "it leaves several loops at once")]
    LeavesNest,

    // What the condition says. One of these has a vote.
    #[strum(message = "a value equals a constant")]
    EqualsConstant,
    #[strum(message = "two values are equal")]
    EqualsVariable,
    #[strum(message = "a value is negative")]
    IsNegative,
    #[strum(message = "a value is above a constant")]
    ExceedsConstant,
    #[strum(message = "an unsigned value or a pointer reaches its bound")]
    ReachesBound,
    #[strum(message = "a loaded value is zero")]
    LoadedIsZero,
    #[strum(message = "a call's result is zero")]
    ResultIsZero,
    #[strum(message = "the tested bits are clear")]
    BitsAreClear,
    #[strum(message = "a value is zero")]
    IsZero,
    #[strum(message = "it is a case of a switch, with more to test")]
    EarlierCase,
    #[strum(message = "it is the last case that a switch tests")]
    LastCase,

    // What comes next. Each of these has a vote.
    #[strum(message = "it enters a loop")]
    EntersLoop,
    #[strum(message = "it leads to a loop")]
    LeadsToLoop,
    #[strum(message = "it starts the next trip")]
    Repeats,
    #[strum(message = "it returns")]
    Returns,
    #[strum(message = "it returns a constant")]
    ReturnsConstant,
    #[strum(message = "it calls")]
    Calls,
    #[strum(message = "it does input or output")]
    Prints,
    #[strum(message = "it stores")]
    Stores,
    #[strum(message = "it does nothing")]
    Skips,
}

impl Rule {
    /// What holds of the target, in words.
    pub fn meaning(self) -> &'static str {
        self.get_message().expect("every rule has one")
    }

    pub fn chance(self) -> f64 {
        static CHANCES: LazyLock<[f64; Rule::COUNT]> =
            LazyLock::new(|| read_table(include_str!("odds.tsv")));
        CHANCES[self as usize]
    }
}

fn read_table(text: &str) -> [f64; Rule::COUNT] {
    let mut chances = [f64::NAN; Rule::COUNT];
    for line in text.lines() {
        let (name, chance) = line.split_once('\t').expect("a line is a name, a tab and a chance");
        let rule: Rule = name.parse().expect("the table has only known rules");
        chances[rule as usize] = chance.parse().expect("a chance is a number");
    }
    assert!(chances.iter().all(|&it| 0.0 < it && it < 1.0), "every rule has a chance");
    chances
}
