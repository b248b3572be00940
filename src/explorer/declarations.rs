//! Declares in TypeScript all that passes between Rust and the page. It is built only for its test,
//! which keeps `web/types/data.d.ts` up to date.

use super::answers::{Reply, Request};
use super::page::Start;
use super::report::Contents;
use std::any::type_name;
use std::collections::BTreeMap;
use std::{env, fs};
use ts_rs::{Config, TS, TypeVisitor};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/explorer/web/types/data.d.ts");
const COMMAND: &str = "QUADC_UPDATE=1 cargo test --lib declarations";

/// Gathers a type, and all those that it mentions.
struct Declarations {
    config: Config,
    /// By the name of the Rust type.
    texts: BTreeMap<&'static str, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Numbers, lists and their like have no path, and need no declaration.
        let is_ours = T::output_path().is_some();
        if is_ours && !self.texts.contains_key(type_name::<T>()) {
            let comment = T::docs().unwrap_or_default();
            let text = format!("{comment}export {}", T::decl(&self.config));
            self.texts.insert(type_name::<T>(), text);
            T::visit_dependencies(self);
        }
    }
}

fn declarations() -> String {
    // JSON has one kind of number, so a `u64` does not arrive as a `bigint`.
    let config = Config::new().with_large_int("number");
    let mut declarations = Declarations { config, texts: BTreeMap::new() };
    declarations.visit::<Start>();
    declarations.visit::<Request>();
    declarations.visit::<Reply>();
    declarations.visit::<Contents>();

    let mut file = format!("// Generated from the Rust types by `{COMMAND}`.\n");
    for text in declarations.texts.values() {
        file.push('\n');
        for line in text.lines() {
            file += line.trim_end();
            file.push('\n');
        }
    }
    file
}

#[test]
fn the_committed_declarations_are_up_to_date() {
    let derived = declarations();
    if env::var_os("QUADC_UPDATE").is_some() {
        fs::write(PATH, &derived).unwrap();
    }
    let committed = fs::read_to_string(PATH).unwrap();
    assert!(committed.lines().eq(derived.lines()), "{PATH} is stale. Run:\n    {COMMAND}");
}
