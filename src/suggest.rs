//! What a mistyped name may have meant.

/// How alike a name must be, from 0 to 1, to be suggested.
const THRESHOLD: f64 = 0.7;

/// Such as "; did you mean `color`?", or nothing.
pub fn did_you_mean<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let typed = typed.to_lowercase();
    // A static in a function is `f.name`, and people type the last part.
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let last = name.rsplit('.').next().unwrap_or(&name);
        strsim::jaro(&name, &typed).max(strsim::jaro(last, &typed))
    };
    let nearest = known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let near = nearest.filter(|name| likeness(name) > THRESHOLD);
    near.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}
