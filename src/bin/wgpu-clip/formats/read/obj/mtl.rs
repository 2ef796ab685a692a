//! Reads the .mtl files of an OBJ. A fault in one of them gives a note, and never an error.

use crate::formats::input::read_file;
use crate::formats::read::linked_files;
use crate::model::material::{Definition, Image, Material, MtlLine, UvMap};
use crate::model::scene_graph::Model;
use crate::model::submesh::WHITE;
use crate::support::result::CliResult;
use crate::support::text;
use crate::support::text::split_keyword;
use glam::{DAffine2, DVec2};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const MAX_BYTES: u64 = 256 << 20;

/// The statements of each material, by its name.
type Definitions = BTreeMap<String, Vec<MtlLine>>;

/// Adds the materials in `used`, in that order, and then the rest.
pub fn add_materials(obj: &Path, libraries: &[String], used: &[String], model: &mut Model) {
    let mut definitions = Definitions::new();
    let mut faults: BTreeSet<String> = BTreeSet::new();
    for line in libraries {
        // The line is one name with spaces in it, or several.
        let is_one_name: bool = linked_files::find(obj, obj, line).is_ok() || !line.to_lowercase().contains(".mtl ");
        let names: Vec<&str> = if is_one_name { vec![line] } else { line.split_whitespace().collect() };
        for name in names {
            if let Err(cause) = read_library(obj, name, &mut model.libraries, &mut definitions, &mut faults) {
                faults.insert(format!("the materials in {} cannot be read: {cause}", text::quote(name)));
            }
        }
    }
    let undefined: Option<&String> = used.iter().find(|&name| !definitions.contains_key(name));
    if let Some(name) = undefined.filter(|_| faults.is_empty() || !model.libraries.is_empty()) {
        faults.insert(format!(
            "some materials are in no .mtl file, such as {}; they keep their names",
            text::quote(name)
        ));
    }
    for name in used {
        model.materials.push(material(Some(name.clone()), definitions.remove(name).unwrap_or_default()));
    }
    model.materials.extend(definitions.into_iter().map(|(name, lines)| material(Some(name), lines)));
    model.notes.extend(faults);
}

fn read_library(
    obj: &Path,
    name: &str,
    known: &mut Vec<PathBuf>,
    definitions: &mut Definitions,
    faults: &mut BTreeSet<String>,
) -> CliResult<()> {
    let path: PathBuf = linked_files::find(obj, obj, name.trim_matches('"'))?;
    if known.contains(&path) {
        return Ok(());
    }
    let bytes: Vec<u8> = read_file(&path, MAX_BYTES)?;
    let mut current: Option<&mut Vec<MtlLine>> = None;
    for (_, line) in text::lines(&text::decode(&bytes)) {
        let (keyword, rest) = split_keyword(line);
        if keyword == "newmtl" {
            // The first definition of a name counts.
            current = Some(definitions.entry(rest.to_owned()).or_default()).filter(|lines| lines.is_empty());
        } else if let Some(lines) = current.as_mut().filter(|_| !keyword.is_empty() && !keyword.starts_with('#')) {
            let Some(image) = image_name(keyword, rest) else {
                lines.push(MtlLine { text: line.trim().to_owned(), image: None });
                continue;
            };
            let found: CliResult<PathBuf> = linked_files::find(obj, &path, image.trim_matches('"'));
            if let Err(cause) = &found {
                faults.insert(format!("the image {} cannot be read: {cause}", text::quote(image)));
            }
            let options: &str = rest[..rest.len() - image.len()].trim_end();
            let text: String = format!("{keyword} {options}").trim_end().to_owned();
            lines.push(MtlLine { text, image: Some((image.to_owned(), found.ok())) });
        }
    }
    known.push(path);
    Ok(())
}

/// The name of the image that a statement refers to, which follows its options.
fn image_name<'a>(keyword: &str, mut rest: &'a str) -> Option<&'a str> {
    let keyword: String = keyword.to_lowercase();
    let names_one = keyword.starts_with("map_") || ["bump", "disp", "decal", "refl", "norm"].contains(&&*keyword);
    if !names_one || keyword == "map_aat" {
        return None;
    }
    // An option has one value of any kind, and perhaps more numbers.
    while rest.starts_with('-') {
        rest = split_keyword(split_keyword(rest).1).1;
        while let (Ok(_), after) = (text::float(split_keyword(rest).0), split_keyword(rest).1) {
            rest = after;
        }
    }
    Some(rest).filter(|name| !name.is_empty())
}

/// The material that some statements define.
pub fn material(name: Option<String>, lines: Vec<MtlLine>) -> Material {
    let numbers_of = |wanted: &str| -> Vec<f32> {
        let found = lines
            .iter()
            .map(|line| split_keyword(&line.text))
            .rfind(|(keyword, _)| keyword.eq_ignore_ascii_case(wanted));
        let words = found.map_or("", |(_, rest)| rest).split_whitespace();
        words.map_while(|word| text::float(word).ok().filter(|number| number.is_finite())).collect()
    };
    let mut color: Option<[f32; 4]> = match numbers_of("Kd")[..] {
        [red, green, blue, ..] => Some([red, green, blue, 1.0]),
        [grey, ..] => Some([grey, grey, grey, 1.0]),
        [] => None,
    };
    if let Some(alpha) = numbers_of("d").first().copied().or(numbers_of("Tr").first().map(|clear| 1.0 - clear)) {
        color.get_or_insert(WHITE)[3] = alpha;
    }
    let texture: Option<&MtlLine> =
        lines.iter().rfind(|line| split_keyword(&line.text).0.eq_ignore_ascii_case("map_Kd"));
    let image: Option<Image> = texture.and_then(|line| line.image.as_ref()?.1.as_deref()).map(linked_files::image_at);
    // Maya and others write a black `Kd` beside a texture, and mean the texture alone.
    if let Some(color) = color.as_mut().filter(|color| image.is_some() && color[..3] == [0.0; 3]) {
        color[..3].fill(1.0);
    }
    let uv_maps: Vec<UvMap> = texture.map(|line| uv_map_in(&line.text)).into_iter().collect();
    Material { name, color, image, uv_maps, definition: Definition::Mtl(lines) }
}

/// The scale and the offset among the options of a texture's statement.
fn uv_map_in(statement: &str) -> UvMap {
    let pair_after = |option: &str, default: f64| -> DVec2 {
        let words = statement.split_whitespace().skip_while(|&word| word != option).skip(1);
        let mut numbers = words.map_while(|word| text::coordinate(word).ok().filter(|number| number.is_finite()));
        DVec2::new(numbers.next().unwrap_or(default), numbers.next().unwrap_or(default))
    };
    UvMap {
        set: 0,
        transform: DAffine2::from_scale_angle_translation(pair_after("-s", 1.0), 0.0, pair_after("-o", 0.0)),
    }
}
