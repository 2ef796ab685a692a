//! The commands and their flags.

use crate::cut::backend::BackendKind;
use crate::drawing::paper::Paper;
use crate::drawing::projection::{View, Viewpoint};
use crate::drawing::scale::{Scale, Unit};
use crate::drawing::sheet::Layers;
use crate::support::text;
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use glam::DVec3;
use std::path::PathBuf;

/// Clips meshes on the GPU, and checks the result against a CPU reference.
#[derive(Parser)]
#[command(version, after_help = "WGPU_BACKEND, WGPU_ADAPTER_NAME and VK_ICD_FILENAMES choose the adapter.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Clip a built-in scene, check it, and draw it
    Demo {
        /// Where the picture goes
        #[arg(long, short = 'o', value_name = "OUT.png", default_value = "demo.png")]
        png: PathBuf,
    },
    /// Clip a mesh file to a camera, a box or planes. With none of them, everything is kept
    Clip(Box<Clip>),
    /// Draw the visible edges of a mesh file, or of a section through it, as SVG, DXF or OBJ
    Draw(Box<Draw>),
    /// Open a window in which to cut a mesh file, and to save the cut or its drawing
    View {
        /// An OBJ, glTF, GLB, STL or PLY file. You can also drop one on the window
        mesh: Option<PathBuf>,
    },
    /// Clip the clip-space primitives of a JSON batch file, and print the result as JSON
    Batch {
        /// The batch file, or - for standard input
        file: PathBuf,
        /// What does the clipping
        #[arg(long, value_enum, default_value = "gpu")]
        backend: BackendKind,
    },
    /// List the adapters. A star marks the one that is used
    Adapters,
    /// Check and time each kind of work on the adapter, and print a report to send us
    SelfTest,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Precision {
    Fast,
    High,
}

impl From<Precision> for wgpu_clip::Precision {
    fn from(precision: Precision) -> Self {
        if precision == Precision::High { Self::High } else { Self::Fast }
    }
}

#[derive(Args)]
pub struct CameraFlags {
    /// Keep what a camera at this point sees
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true)]
    pub eye: Option<[f64; 3]>,
    /// What the camera looks at [default: the centre of the mesh]
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true, requires = "eye")]
    pub target: Option<[f64; 3]>,
    /// The camera's vertical field of view [default: 60]
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true, requires = "eye")]
    pub fov: Option<f32>,
    /// The camera's width over its height [default: 1]
    #[arg(long, value_name = "RATIO", allow_negative_numbers = true, requires = "eye")]
    pub aspect: Option<f32>,
    /// The distance to the near plane [default: a thousandth of the mesh's size]
    #[arg(long, value_name = "DISTANCE", allow_negative_numbers = true, requires = "eye")]
    pub near: Option<f32>,
    /// The distance to the far plane [default: inf]
    #[arg(long, value_name = "DISTANCE", allow_negative_numbers = true, requires = "eye")]
    pub far: Option<f32>,
}

#[derive(Args)]
pub struct RegionFlags {
    #[command(flatten)]
    pub camera: CameraFlags,
    /// Keep what is inside this box
    #[arg(long = "box", value_name = "X0,Y0,Z0,X1,Y1,Z1", value_parser = numbers::<6>, allow_hyphen_values = true)]
    pub cuboid: Option<[f64; 6]>,
    /// Keep one side of a plane, such as 'z<1.2' or 'x>0', or where a*x + b*y + c*z + d >= 0. Up to 8 times
    #[arg(long = "plane", value_name = "A,B,C,D|z<D", value_parser = plane, allow_hyphen_values = true)]
    pub planes: Vec<[f64; 4]>,
    /// Keep what the other flags would remove, and remove what they would keep
    #[arg(long)]
    pub invert: bool,
}

#[derive(Args)]
#[command(group(ArgGroup::new("section").args(["cap", "outline"]).multiple(true)))]
#[command(group(ArgGroup::new("frame").args(["eye", "cuboid"])))]
pub struct Clip {
    /// An OBJ, glTF, GLB, STL or PLY file
    pub mesh: PathBuf,
    #[command(flatten)]
    pub region: RegionFlags,
    /// Close the cuts, so that a solid stays a solid
    #[arg(long)]
    pub cap: bool,
    /// For --cap and --outline, bridge no gap in the mesh that is wider than this. 0 allows none [default: inf]
    #[arg(long, value_name = "WIDTH", value_parser = width, allow_negative_numbers = true, requires = "section")]
    pub max_gap: Option<f64>,
    /// Write the result as OBJ, STL, PLY or GLB, by the extension
    #[arg(long, short, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write the other side of the cut too
    #[arg(long, value_name = "OUT")]
    pub rest: Option<PathBuf>,
    /// Write the section through the one --plane, as DXF if the name ends so and otherwise as SVG
    #[arg(long, value_name = "OUT")]
    pub outline: Option<PathBuf>,
    /// For --outline, which way is up in the model [default: z, or y for a cut across z]
    #[arg(long, value_name = "X,Y,Z|x|y|z", value_parser = direction, allow_hyphen_values = true, requires = "outline")]
    pub up: Option<DVec3>,
    /// For --outline, a true ratio such as 1:50, or the millimetres on the page for each unit [default: 1]
    #[arg(long, value_parser = Scale::parse, allow_hyphen_values = true, requires = "outline")]
    pub scale: Option<Scale>,
    /// For --outline, the model's unit [default: m for glTF, and otherwise mm]
    #[arg(long, value_enum, ignore_case = true, requires = "outline")]
    pub units: Option<Unit>,
    /// Draw the result
    #[arg(long, value_name = "OUT.png")]
    pub png: Option<PathBuf>,
    /// Compare the result with the CPU reference, and fail if they differ
    #[arg(long)]
    pub check: bool,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// What does the clipping
    #[arg(long, value_enum, default_value = "gpu")]
    pub backend: BackendKind,
    /// High is exact, and the same on every driver
    #[arg(long, value_enum, default_value = "fast")]
    pub precision: Precision,
}

#[derive(Args)]
#[command(group(ArgGroup::new("projection").args(["eye", "view"])))]
pub struct Draw {
    /// An OBJ, glTF, GLB, STL or PLY file
    pub mesh: PathBuf,
    /// Look along this direction, or from the top, bottom, front, back, left, right or iso [default: iso]
    #[arg(long, value_name = "DX,DY,DZ|NAME", value_parser = view, allow_hyphen_values = true)]
    pub view: Option<View>,
    /// Which way is up in the model
    #[arg(long, value_name = "X,Y,Z|x|y|z", value_parser = direction, allow_hyphen_values = true, default_value = "y")]
    pub up: DVec3,
    #[command(flatten)]
    pub region: RegionFlags,
    /// Accepted as in clip. A drawing always has caps
    #[arg(long, hide = true)]
    pub cap: bool,
    /// Cap no cut that needs a wider bridge than this. 0 allows none [default: inf]
    #[arg(long, value_name = "WIDTH", value_parser = width, allow_negative_numbers = true)]
    pub max_gap: Option<f64>,
    /// Draw an edge whose faces' normals differ by more than this
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true, default_value = "30")]
    pub crease: f32,
    /// Draw hidden lines too, dashed
    #[arg(long)]
    pub hidden: bool,
    /// Draw the lines where surfaces pass through each other
    #[arg(long)]
    pub intersections: bool,
    /// Fill the visible faces
    #[arg(long)]
    pub faces: bool,
    /// Keep the lines between parts that are flush and of one material
    #[arg(long)]
    pub seams: bool,
    /// Leave whole the parts that have this name, or are below a node that has it. * stands for any text. Repeatable
    #[arg(long, value_name = "NAME")]
    pub uncut: Vec<String>,
    /// Take points that are closer than this to be in one place [default: from the digits that the file has]
    #[arg(long, value_name = "DISTANCE", value_parser = width, allow_negative_numbers = true)]
    pub tolerance: Option<f64>,
    /// A true ratio such as 1:50, or the millimetres on the page for each unit [default: 1, or what fits --paper]
    #[arg(long, value_parser = Scale::parse, allow_hyphen_values = true)]
    pub scale: Option<Scale>,
    /// The model's unit [default: m for glTF, and otherwise mm]
    #[arg(long, value_enum, ignore_case = true)]
    pub units: Option<Unit>,
    /// Draw on this paper, at the largest standard scale that fits, with a scale bar
    #[arg(long, value_enum, ignore_case = true)]
    pub paper: Option<Paper>,
    /// How to divide the lines into DXF layers or SVG groups
    #[arg(long, value_enum, default_value = "part")]
    pub layers: Layers,
    /// Write SVG, DXF or OBJ, by the extension
    #[arg(long, short, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Compare the segments with the CPU reference, and fail if they differ
    #[arg(long)]
    pub check: bool,
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// What finds the visible edges
    #[arg(long, value_enum, default_value = "gpu")]
    pub backend: BackendKind,
}

fn view(text: &str) -> Result<View, String> {
    if text.contains(',') {
        return direction(text).map(View::Along);
    }
    let names: &str = "give DX,DY,DZ, or top, bottom, front, back, left, right or iso";
    Viewpoint::from_str(text, true).map(View::From).map_err(|_| names.to_owned())
}

fn direction(text: &str) -> Result<DVec3, String> {
    let (sign, name) = text.strip_prefix('-').map_or((1.0, text), |name| (-1.0, name));
    match axis_named(name) {
        Some(axis) => Ok(sign * DVec3::AXES[axis]),
        None => DVec3::from(numbers::<3>(text)?).try_normalize().ok_or("a direction cannot be all zeros".to_owned()),
    }
}

/// Parses four coefficients, or a comparison of one coordinate with a number, which may come first or last.
fn plane(text: &str) -> Result<[f64; 4], String> {
    let Some((left, right)) = text.split_once(['<', '>']) else {
        return numbers(text).map_err(|error| format!("{error}; or write a side such as 'z<1.2', in quotes"));
    };
    let right: &str = right.strip_prefix('=').unwrap_or(right);
    let [lesser, greater] = if text.contains('<') { [left, right] } else { [right, left] };
    let (axis, sign, bound) = match (axis_named(lesser.trim()), axis_named(greater.trim())) {
        (Some(axis), None) => (axis, -1.0, greater),
        (None, Some(axis)) => (axis, 1.0, lesser),
        _ => return Err("compare x, y or z with a number, as in 'z<1.2'".to_owned()),
    };
    let mut plane: [f64; 4] = [0.0, 0.0, 0.0, 0.0 - sign * numbers::<1>(bound)?[0]];
    plane[axis] = sign;
    Ok(plane)
}

fn axis_named(name: &str) -> Option<usize> {
    ["x", "y", "z"].iter().position(|axis| axis.eq_ignore_ascii_case(name))
}

fn width(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|width: &f64| *width >= 0.0).ok_or(format!("{text:?} is not a width of 0 or more"))
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let number = |word: &str| {
        let found: Option<f64> = text::coordinate(word.trim()).ok();
        found.filter(|&number| (number as f32).is_finite()).ok_or(format!("{word:?} is not a finite number"))
    };
    let numbers: Vec<f64> = text.split(',').map(number).collect::<Result<_, _>>()?;
    let count: usize = numbers.len();
    numbers.try_into().map_err(|_| format!("give {N} numbers with commas between them, not {count}"))
}
