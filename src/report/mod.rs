//! The HTML report: one file, with its style, its scripts and its data inside.

mod collect;
mod data;
mod function;

pub use data::ProgramPage;

use crate::compare::Comparison;
use crate::options::Options;
use serde::Serialize;
use serde_json::json;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("style.css");
/// In order: each may use what those before it define.
const SCRIPTS: [&str; 7] = [
    include_str!("scripts/dom.js"),
    include_str!("scripts/charts.js"),
    include_str!("scripts/summary.js"),
    include_str!("scripts/source.js"),
    include_str!("scripts/ranges.js"),
    include_str!("scripts/graph.js"),
    include_str!("scripts/main.js"),
];

pub fn page(comparison: &Comparison, programs: &[ProgramPage], options: &Options) -> String {
    let overview = json!({
        "comparison": comparison,
        "programs": programs.iter().map(|program| &program.name).collect::<Vec<_>>(),
        "level": programs.first().map(|program| &program.level),
        "calleeSaved": if options.chooses_conventions() { json!("auto") } else { json!(options.callee_saved) },
        "floatRegisters": options.float_registers,
        "isProfiled": options.profile,
    });
    // Each program is an element of its own, which the page parses only when it is opened.
    let details = programs
        .iter()
        .enumerate()
        .map(|(index, program)| data_element(&format!("program-{index}"), program));
    let data: String =
        std::iter::once(data_element("overview", &overview)).chain(details).collect();
    // The data goes in last, so that nothing in it is taken for a placeholder.
    TEMPLATE
        .replace("/* style */", STYLE)
        .replace("/* scripts */", &SCRIPTS.concat())
        .replace("<!-- data -->", &data)
}

/// With every `<` escaped, no source text can end the element.
fn data_element(id: &str, value: &impl Serialize) -> String {
    let text = serde_json::to_string(value)
        .expect("the report's data has only text for keys")
        .replace('<', "\\u003c");
    format!("<script type=\"application/json\" id=\"{id}\">{text}</script>\n")
}
