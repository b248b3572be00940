//! Puts the page together from `web`. Its scripts are plain, so building quadc needs no Node.

use crate::Comparison;
use serde::Serialize;

const TEMPLATE: &str = include_str!("web/page.html");
const STYLES: &[&str] = &[
    include_str!("web/styles/theme.css"),
    include_str!("web/styles/layout.css"),
    include_str!("web/styles/code.css"),
    include_str!("web/styles/views.css"),
];
/// They share one scope. What each runs at once may use only those before it.
const SCRIPTS: &[&str] = &[
    include_str!("web/vendor/libraries.js"),
    include_str!("web/scripts/dom.js"),
    include_str!("web/scripts/format.js"),
    include_str!("web/scripts/queries.js"),
    include_str!("web/scripts/state.js"),
    include_str!("web/scripts/answers.js"),
    include_str!("web/scripts/live.js"),
    include_str!("web/scripts/frozen.js"),
    include_str!("web/scripts/focus.js"),
    include_str!("web/scripts/languages.js"),
    include_str!("web/scripts/editor.js"),
    include_str!("web/scripts/source.js"),
    include_str!("web/scripts/controls.js"),
    include_str!("web/scripts/scores.js"),
    include_str!("web/scripts/listing.js"),
    include_str!("web/scripts/code.js"),
    include_str!("web/scripts/waits.js"),
    include_str!("web/scripts/why.js"),
    include_str!("web/scripts/tabs.js"),
    include_str!("web/scripts/ranges.js"),
    include_str!("web/scripts/flow.js"),
    include_str!("web/scripts/colouring-model.js"),
    include_str!("web/scripts/graph-layout.js"),
    include_str!("web/scripts/colouring.js"),
    include_str!("web/scripts/machine-model.js"),
    include_str!("web/scripts/machine.js"),
    include_str!("web/scripts/charts.js"),
    include_str!("web/scripts/table.js"),
    include_str!("web/scripts/compare.js"),
    include_str!("web/scripts/overview.js"),
    include_str!("web/scripts/main.js"),
];

/// What the page starts from.
#[derive(Serialize)]
pub struct Start<'a> {
    pub allocators: Vec<&'a str>,
    /// Those among them that are commands.
    pub external: Vec<&'a str>,
    pub live: Option<Live<'a>>,
    pub report: Option<Report<'a>>,
}

#[derive(Serialize)]
pub struct Live<'a> {
    /// It opens on the first.
    pub examples: &'a [Example],
    pub k: usize,
    /// These two are as typed, and empty for the default.
    pub level: &'a str,
    pub callee_saved: &'a str,
}

#[derive(Serialize)]
pub struct Example {
    pub name: String,
    pub group: &'static str,
    /// As a file's extension.
    pub language: String,
    pub source: String,
}

#[derive(Serialize)]
pub struct Report<'a> {
    pub programs: Vec<&'a str>,
    pub ks: &'a [usize],
    /// In words.
    pub settings: String,
    pub comparison: &'a Comparison,
}

pub fn script() -> String {
    SCRIPTS.join("\n")
}

/// The script comes from the server, so none in the page itself can run.
pub fn live(start: &Start) -> String {
    page(
        start,
        "script-src 'self'; connect-src 'self'",
        "",
        r#"<script src="explorer.js"></script>"#,
    )
}

/// Each program is packed, as base64, which has no markup.
pub fn frozen<'a>(start: &Start, programs: impl Iterator<Item = &'a str>) -> String {
    let element = |(index, packed)| {
        format!("<script type=\"text/plain\" id=\"program-{index}\">{packed}</script>\n")
    };
    let data: String = programs.enumerate().map(element).collect();
    page(start, "script-src 'unsafe-inline'", &data, &format!("<script>\n{}</script>", script()))
}

fn page(start: &Start, policy: &str, more_data: &str, scripts: &str) -> String {
    // With every `<` escaped, no source text can end the element, or look like a placeholder.
    let start =
        serde_json::to_string(start).expect("it has only text for keys").replace('<', "\\u003c");
    let data =
        format!("<script type=\"application/json\" id=\"start\">{start}</script>\n{more_data}");
    TEMPLATE
        .replace(
            "<!-- policy -->",
            &format!("default-src 'none'; style-src 'unsafe-inline'; img-src data:; {policy}"),
        )
        .replace("/* style */", &STYLES.concat())
        .replace("<!-- scripts -->", scripts)
        .replace("<!-- data -->", &data)
}
