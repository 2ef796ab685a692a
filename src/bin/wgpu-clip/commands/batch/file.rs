//! Reads batch files, as `docs/batch-format.md` defines them.

use crate::support::json;
use crate::support::result::CliResult;
use serde_json::{Map, Value};
use wgpu_clip::{
    Cull, Depth, Format, FrontFace, Interpolation, MAX_POLYGON_CORNERS, Mesh, Options, Order, Precision, RESTART,
    Topology, VertexLayout, Volume,
};

const KEYS: &str = "positions indices topology sizes attributes depth planes invert cull front_face negative_w order precision capacity name expect";
const TOPOLOGIES: [(&str, Topology); 7] = [
    ("triangle-list", Topology::TriangleList),
    ("triangle-strip", Topology::TriangleStrip),
    ("triangle-fan", Topology::TriangleFan),
    ("line-list", Topology::LineList),
    ("line-strip", Topology::LineStrip),
    ("point-list", Topology::PointList),
    ("polygon-list", Topology::PolygonList),
];
const DEPTHS: [(&str, Depth); 3] =
    [("zero-to-one", Depth::ZeroToOne), ("minus-one-to-one", Depth::MinusOneToOne), ("unclipped", Depth::Unclipped)];
const INTERPOLATIONS: [(&str, Interpolation); 3] =
    [("perspective", Interpolation::Perspective), ("linear", Interpolation::Linear), ("flat", Interpolation::Flat)];

pub struct Job {
    pub layout: VertexLayout,
    pub options: Options,
    pub volume: Volume,
    pub floats: Vec<f32>,
    pub vertex_count: usize,
    pub indices: Option<Vec<u32>>,
    pub attribute_widths: Vec<usize>,
    pub capacity: Option<u64>,
}

impl Job {
    pub fn mesh(&self) -> Mesh<'_> {
        let mesh = Mesh::new(&self.floats);
        self.indices.as_ref().map_or(mesh.clone(), |indices| mesh.with_indices(indices))
    }

    /// An upper bound on the number of primitives.
    pub fn primitive_count(&self) -> usize {
        self.indices.as_ref().map_or(self.vertex_count, Vec::len)
    }
}

/// The batches, and whether they came in an array.
pub fn parse(text: &str) -> CliResult<(Vec<Job>, bool)> {
    Ok(match json::parse(text)? {
        Value::Array(batches) => {
            let job = |(i, batch): (usize, &Value)| parse_batch(batch).map_err(|error| format!("batch {i}: {error}"));
            (batches.iter().enumerate().map(job).collect::<Result<_, _>>()?, true)
        }
        batch => (vec![parse_batch(&batch)?], false),
    })
}

/// A JSON object whose keys are all known.
struct Object<'a>(&'a Map<String, Value>);

impl<'a> Object<'a> {
    fn new(value: &'a Value, keys: &str) -> Result<Self, String> {
        let map = value.as_object().ok_or_else(|| expected("an object", value))?;
        match map.keys().find(|key| !keys.split(' ').any(|known| known == *key)) {
            Some(key) => Err(format!("unknown key {key:?}; the keys are {}", keys.replace(' ', ", "))),
            None => Ok(Self(map)),
        }
    }

    fn get<T>(&self, key: &str, read: impl Fn(&'a Value) -> Result<T, String>) -> Result<Option<T>, String> {
        let located = |error: String| format!("{key}{}{error}", if error.starts_with('[') { "" } else { ": " });
        self.0.get(key).filter(|value| !value.is_null()).map(read).transpose().map_err(located)
    }

    /// Reads a boolean, which is false by default.
    fn switch(&self, key: &str) -> Result<bool, String> {
        Ok(self.get(key, |value| value.as_bool().ok_or_else(|| expected("true or false", value)))?.unwrap_or(false))
    }

    /// Reads one of several names. The first choice is the default.
    fn choose<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Result<T, String> {
        let names = || format!("one of {:?}", choices.iter().map(|choice| choice.0).collect::<Vec<_>>());
        let find = |value: &Value| {
            choices
                .iter()
                .find(|choice| *value == choice.0)
                .map(|choice| choice.1)
                .ok_or_else(|| expected(&names(), value))
        };
        Ok(self.get(key, find)?.unwrap_or(choices[0].1))
    }
}

fn expected(what: &str, found: &Value) -> String {
    format!("expected {what}, found {}", found.to_string().chars().take(60).collect::<String>())
}

fn list<'a, T>(value: &'a Value, read: impl Fn(&'a Value) -> Result<T, String>) -> Result<Vec<T>, String> {
    let located = |i: usize, error: String| format!("[{i}]{}{error}", if error.starts_with('[') { "" } else { ": " });
    let items = value.as_array().ok_or_else(|| expected("an array", value))?;
    items.iter().enumerate().map(|(i, item)| read(item).map_err(|error| located(i, error))).collect()
}

fn float(value: &Value) -> Result<f32, String> {
    let named = [("nan", f32::NAN), ("inf", f32::INFINITY), ("-inf", f32::NEG_INFINITY)]
        .into_iter()
        .find(|(name, _)| value == name);
    value
        .as_f64()
        .map(|n| n as f32)
        .or(named.map(|(_, n)| n))
        .ok_or_else(|| expected(r#"a number, "nan", "inf" or "-inf""#, value))
}

fn vector(value: &Value) -> Result<[f32; 4], String> {
    list(value, float)?.try_into().map_err(|_| expected("4 numbers", value))
}

fn whole(value: &Value, range: std::ops::RangeInclusive<u64>) -> Result<u64, String> {
    let number = value.as_f64().filter(|n| n.fract() == 0.0 && *n >= 0.0).map(|n| n as u64);
    number
        .filter(|n| range.contains(n))
        .ok_or_else(|| expected(&format!("a whole number from {} to {}", range.start(), range.end()), value))
}

fn attribute(value: &Value, vertex_count: usize) -> Result<(Interpolation, Vec<Vec<f32>>), String> {
    let object = Object::new(value, "interpolation values")?;
    let values =
        object.get("values", |values| list(values, |value| list(value, float)))?.ok_or("`values` is missing")?;
    if values.len() != vertex_count {
        return Err(format!("{} values for {vertex_count} positions; give one for each", values.len()));
    }
    if let Some(i) = values.iter().position(|value| value.len() != values[0].len() || !(1..=4).contains(&value.len())) {
        return Err(format!("values[{i}] has {} numbers; give 1 to 4, and as many for each vertex", values[i].len()));
    }
    Ok((object.choose("interpolation", &INTERPOLATIONS)?, values))
}

/// Puts a restart after each polygon, as the library expects.
fn with_restarts(indices: &[u32], sizes: &[u64]) -> Result<Vec<u32>, String> {
    let total: u64 = sizes.iter().sum();
    if total != indices.len() as u64 {
        return Err(format!("sizes: they add up to {total}, and there are {} corners", indices.len()));
    }
    // A restart inside a polygon is only an index that is out of range.
    let mut corners = indices.iter().map(|&index| index.min(RESTART - 1));
    Ok(sizes
        .iter()
        .flat_map(|&size| corners.by_ref().take(size as usize).chain([RESTART]).collect::<Vec<u32>>())
        .collect())
}

/// The layout of a vertex: four floats of position, and then the floats of each attribute.
fn layout_of(interpolations: impl Iterator<Item = Interpolation>, widths: &[usize]) -> VertexLayout {
    const FORMATS: [Format; 4] = [Format::Float32, Format::Float32x2, Format::Float32x3, Format::Float32x4];
    let mut offset_bytes = size_of::<[f32; 4]>() as u32;
    let mut layout = VertexLayout::xyzw(offset_bytes + 4 * widths.iter().sum::<usize>() as u32, 0);
    for (interpolation, &width) in interpolations.zip(widths) {
        layout = layout.with_attribute(offset_bytes, FORMATS[width - 1], interpolation);
        offset_bytes += 4 * width as u32;
    }
    layout
}

fn options_of(batch: &Object, topology: Topology) -> CliResult<Options> {
    Ok(Options::new()
        .with_source_ids(true)
        .with_topology(topology)
        .with_cull(batch.choose("cull", &[("none", Cull::None), ("back", Cull::Back), ("front", Cull::Front)])?)
        .with_front_face(batch.choose("front_face", &[("ccw", FrontFace::Ccw), ("cw", FrontFace::Cw)])?)
        .with_order(batch.choose("order", &[("input", Order::Input), ("any", Order::Any)])?)
        .with_precision(batch.choose("precision", &[("fast", Precision::Fast), ("high", Precision::High)])?)
        .with_negative_w(batch.switch("negative_w")?))
}

fn parse_batch(value: &Value) -> CliResult<Job> {
    let batch = Object::new(value, KEYS)?;
    let positions = batch.get("positions", |value| list(value, vector))?.ok_or("`positions` is missing")?;
    let attributes =
        batch.get("attributes", |value| list(value, |item| attribute(item, positions.len())))?.unwrap_or_default();
    let attribute_widths: Vec<usize> =
        attributes.iter().map(|(_, values)| values.first().map_or(1, Vec::len)).collect();
    let layout: VertexLayout = layout_of(attributes.iter().map(|&(interpolation, _)| interpolation), &attribute_widths);
    let vertex = |i: usize| positions[i].iter().chain(attributes.iter().flat_map(move |(_, values)| &values[i]));

    let topology = batch.choose("topology", &TOPOLOGIES)?;
    let mut indices =
        batch.get("indices", |value| list(value, |index| Ok(whole(index, 0..=u32::MAX.into())? as u32)))?;
    match (topology, batch.get("sizes", |value| list(value, |size| whole(size, 3..=MAX_POLYGON_CORNERS as u64)))?) {
        (Topology::PolygonList, Some(sizes)) => {
            indices = Some(with_restarts(&indices.unwrap_or((0..positions.len() as u32).collect()), &sizes)?)
        }
        (Topology::PolygonList, None) => return Err("a polygon-list needs `sizes`".into()),
        (_, Some(_)) => return Err("`sizes` needs the topology polygon-list".into()),
        (_, None) => {}
    }

    let options: Options = options_of(&batch, topology)?;
    let planes = batch.get("planes", |value| list(value, vector))?.unwrap_or_default();
    let volume =
        planes.into_iter().fold(Volume::clip_space().with_depth(batch.choose("depth", &DEPTHS)?), Volume::with_plane);
    volume.planes().map_err(|error| format!("planes: {error}"))?;
    Ok(Job {
        layout,
        options,
        volume: if batch.switch("invert")? { volume.inverted() } else { volume },
        floats: (0..positions.len()).flat_map(vertex).copied().collect(),
        vertex_count: positions.len(),
        indices,
        attribute_widths,
        capacity: batch.get("capacity", |value| whole(value, 0..=u64::MAX))?,
    })
}
