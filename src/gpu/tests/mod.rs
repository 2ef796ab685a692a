//! Tests that need the engine's private items.

mod agreement;
mod browser;
mod hazards;
mod manual;
mod many_passes;
mod planted_fault;
mod preprocess;
mod translation;

use super::caps::live::sources::draw_source;
use super::pipeline::settings::{PlaneSet, Reads, Settings, Shape};
use super::pipeline::sources::MATERIAL_WGSL;
use super::pipeline::stages::Stage;
use super::view::outline::outline_source;
use super::view::shading::source_with;
use super::view::surfaces::surface_source;
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use std::collections::HashSet;

/// Lists every way in which the shader files are joined, with the switches off, and on in the sets that go together.
fn varied_settings() -> Vec<Settings> {
    let none = Settings::default();
    let flat = Settings {
        reads: Reads::Indices,
        runs: true,
        has_w: true,
        negative_w: true,
        culls: true,
        tags: true,
        outlines: true,
        linear_fields: true,
        packed_fields: true,
        origins: true,
        ..none
    };
    let prepared = Settings { reads: Reads::PreparedForMany, projects: true, live_caps: true, ..none };

    let mut all = Vec::new();
    for planes in [PlaneSet::One, PlaneSet::ClipSpace, PlaneSet::Six, PlaneSet::Fourteen] {
        for (shape, exact) in [Shape::Points, Shape::Lines, Shape::Triangles].map(|s| [(s, false), (s, true)]).concat()
        {
            let is_wanted = !exact || shape == Shape::Triangles || planes == PlaneSet::Six;
            all.extend([none, flat, prepared].into_iter().filter(|_| is_wanted).map(|rest| Settings {
                planes,
                shape,
                exact,
                ..rest
            }));
        }
        all.extend([Settings { runs: true, ..none }, flat].map(|rest| Settings {
            planes,
            shape: Shape::Polygons,
            ..rest
        }));
    }
    let scene = Settings { reads: Reads::Scene, outlines: true, live_caps: true, ..none };
    all.extend([
        scene,
        Settings { planes: PlaneSet::Six, section_only: true, ..scene },
        Settings { planes: PlaneSet::Six, culls: true, exact: true, ..scene },
        Settings { shape: Shape::Lines, outlines: false, live_caps: false, ..scene },
    ]);
    let cutaway = Settings { negative_w: false, ..flat }.with_cutaway();
    all.extend([
        cutaway,
        Settings { planes: PlaneSet::Fourteen, ..prepared }.with_cutaway(),
        scene.with_cutaway(),
        Settings { exact: true, ..cutaway },
        Settings { shape: Shape::Lines, outlines: false, ..cutaway },
        Settings { shape: Shape::Points, exact: true, ..none }.with_cutaway(),
    ]);
    let wide = Settings { has_w: true, wide_words: true, linear_fields: true, ..none };
    all.extend([wide, Settings { exact: true, ..wide }]);
    all
}

struct Variant {
    label: String,
    settings: Settings,
    source: String,
}

/// Each distinct source that those settings give to a stage.
fn variants() -> Vec<Variant> {
    let mut seen = HashSet::new();
    let variant = |(stage, settings): (Stage, Settings)| Variant {
        label: format!("{stage:?} {settings:?}"),
        settings,
        source: stage.source(settings),
    };
    let all = varied_settings().into_iter().flat_map(Stage::all_for).map(variant);
    all.filter(|variant| seen.insert(variant.source.clone())).collect()
}

fn parse(source: &str) -> (naga::Module, ModuleInfo) {
    let module =
        naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    // Shading by sample is the one capability of naga's that all of WebGPU has.
    let info = Validator::new(ValidationFlags::all(), Capabilities::MULTISAMPLED_SHADING).validate(&module);
    (module, info.unwrap_or_else(|error| panic!("{}", error.emit_to_string(source))))
}

fn with_test_entry(functions: &str) -> String {
    [functions, "fn set_planes() {}\n", include_str!("../../../tests/functions.wgsl")].concat()
}

/// The shaders that draw a section, each with its name. Those of an app are the examples in the manual.
fn render_sources() -> [(&'static str, String); 6] {
    let example_in = |page: &'static str| page.split("```").nth(1).unwrap().trim_start_matches("wgsl");
    [
        ("live caps", draw_source(0, false, None)),
        ("an app's caps", draw_source(0, true, Some(example_in(include_str!("../../../docs/cap-shaders.md"))))),
        ("outline", outline_source()),
        ("surfaces", surface_source([0, 1], 0)),
        ("an app's surfaces", source_with(example_in(include_str!("../../../docs/surface-shader.md")), 0)),
        ("an app's material", [MATERIAL_WGSL, example_in(include_str!("../../../docs/material-shader.md"))].concat()),
    ]
}
