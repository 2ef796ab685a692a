//! Prints the times of a benchmark, and compares them with those of an earlier run.
//!
//! With `--json` each time is a line of JSON. `--against=FILE` takes a file of such lines, and makes the run fail if it
//! is much slower.

use serde_json::{Map, Value, json};
use std::collections::HashMap;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A time that is this many times the earlier one is a slowdown.
const SLOWDOWN: f64 = 1.25;

pub struct Report {
    adapter: String,
    is_json: bool,
    /// The earlier milliseconds of each scene and contender, if a comparison was asked for.
    earlier: Option<HashMap<(String, String), f64>>,
    last_scene: String,
    compared_count: usize,
    slowdowns: Vec<String>,
}

impl Report {
    pub fn new(adapter: &str) -> Result<Self> {
        let file: Option<String> =
            std::env::args().find_map(|argument| Some(argument.strip_prefix("--against=")?.to_owned()));
        let read = |file: String| read_earlier(&file, adapter).map_err(|error| format!("{file}: {error}"));
        Ok(Self {
            adapter: adapter.to_owned(),
            is_json: std::env::args().any(|argument| argument == "--json"),
            earlier: file.map(read).transpose()?,
            last_scene: String::new(),
            compared_count: 0,
            slowdowns: Vec::new(),
        })
    }

    /// Prints a time. `details` has any other keys of its line.
    pub fn add(&mut self, scene: &str, contender: &str, median_ms: f64, mut details: Map<String, Value>) {
        if let Some(&earlier_ms) = self.earlier.as_ref().and_then(|all| all.get(&(scene.into(), contender.into()))) {
            let ratio: f64 = median_ms / earlier_ms;
            details.insert("times_earlier".into(), ((100.0 * ratio).round() / 100.0).into());
            self.compared_count += 1;
            if ratio > SLOWDOWN {
                self.slowdowns.push(format!("{contender} on {scene} takes {ratio:.2} times as long"));
            }
        }
        if self.is_json {
            let mut line: Value =
                json!({"scene": scene, "contender": contender, "adapter": self.adapter, "median_ms": median_ms});
            details.into_iter().for_each(|(key, value)| line[key] = value);
            println!("{line}");
            return;
        }
        if std::mem::replace(&mut self.last_scene, scene.to_owned()) != scene {
            println!("\n{scene}, on {}", self.adapter);
        }
        let details: String = details.iter().map(|(key, value)| format!("  {key} {value}")).collect();
        println!("{contender:<20}{median_ms:>12.4} ms{details}");
    }

    pub fn finish(self) -> Result<()> {
        if self.earlier.is_some() && self.compared_count == 0 {
            return Err("the earlier run has none of these scenes on this adapter".into());
        }
        self.slowdowns.iter().for_each(|slowdown| eprintln!("SLOWER: {slowdown}"));
        if self.slowdowns.is_empty() { Ok(()) } else { Err("this run is slower than the earlier one".into()) }
    }
}

fn read_earlier(file: &str, adapter: &str) -> Result<HashMap<(String, String), f64>> {
    let mut times: HashMap<(String, String), f64> = HashMap::new();
    for line in std::fs::read_to_string(file)?.lines().filter(|line| !line.trim().is_empty()) {
        let line: Value = serde_json::from_str(line)?;
        let name = |key: &str| line[key].as_str().unwrap_or_default().to_owned();
        if name("adapter") == adapter {
            times.insert(
                (name("scene"), name("contender")),
                line["median_ms"].as_f64().ok_or("a line has no `median_ms`")?,
            );
        }
    }
    Ok(times)
}
