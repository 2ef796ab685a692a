//! The commands and their flags.

use crate::cut::backend::BackendKind;
use crate::drawing::projection::{View, Viewpoint};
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
    /// Keep a*x + b*y + c*z + d >= 0. Up to 8 times
    #[arg(long = "plane", value_name = "A,B,C,D", value_parser = numbers::<4>, allow_hyphen_values = true)]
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
    /// Write the section through the one --plane, at true scale, one unit to the millimetre
    #[arg(long, value_name = "OUT.svg")]
    pub outline: Option<PathBuf>,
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
    /// Millimetres on the page for each unit of the model, as a number or a ratio such as 1:50
    #[arg(long, value_parser = scale, allow_hyphen_values = true, default_value = "1")]
    pub scale: f64,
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
    match ["x", "y", "z"].iter().position(|axis| axis.eq_ignore_ascii_case(name)) {
        Some(axis) => Ok(sign * DVec3::AXES[axis]),
        None => DVec3::from(numbers::<3>(text)?).try_normalize().ok_or("a direction cannot be all zeros".to_owned()),
    }
}

fn scale(text: &str) -> Result<f64, String> {
    let (page, model) = text.split_once(':').unwrap_or((text, "1"));
    let positive = |word: &str| word.trim().parse().ok().filter(|number: &f64| (1e-15..1e15).contains(number));
    let ratio: Option<f64> = positive(page).zip(positive(model)).map(|(page, model)| page / model);
    ratio.ok_or("give a number over 0, or a ratio such as 1:50".to_owned())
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
