//! The page's scripts, which are built into quadc. They are ES modules, so their own imports say
//! what runs in which order.

use include_dir::{Dir, include_dir};

/// The script that the page starts, and that imports the others.
pub const MAIN: &str = "scripts/main.js";

static OWN: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/explorer/web/scripts");
const LIBRARIES: &str = include_str!("web/vendor/libraries.js");

pub struct Script {
    /// From `web`, and so from the live page.
    pub path: String,
    pub text: &'static str,
}

pub fn all() -> Vec<Script> {
    let mut scripts = vec![Script { path: "vendor/libraries.js".into(), text: LIBRARIES }];
    for file in OWN.files() {
        // An editor may have left files of its own in the folder.
        if file.path().extension().is_some_and(|extension| extension == "js") {
            scripts.push(Script {
                path: format!("scripts/{}", file.path().display()),
                text: file.contents_utf8().expect("the scripts are in UTF-8"),
            });
        }
    }
    scripts
}

impl Script {
    /// A URL that holds the script. It runs under an import map that has the `path` of each.
    pub fn data_url(&self) -> String {
        // Nothing can be relative to such a URL, so each import names a `path` instead.
        let text = self.text.replace("from \"./", "from \"scripts/");
        let text = text.replace("from \"../", "from \"");

        // The browser's messages then show the path, and not the whole URL.
        let text = format!("{text}\n//# sourceURL={}", self.path);

        // Escape only what a URL would drop or misread, since base64 would add a third.
        let mut url = String::from("data:text/javascript,");
        for character in text.chars() {
            if matches!(character, '%' | '#') || character.is_ascii_control() {
                url += &format!("%{:02X}", u32::from(character));
            } else {
                url.push(character);
            }
        }
        url
    }
}
