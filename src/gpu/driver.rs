//! Chooses between paths that are right on every adapter, but not equally fast.

/// The first release of Mesa on which a replica is known not to pay.
const FIRST_NEW_MESA: u32 = 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Driver {
    /// Registers are scarce, so the cutter keeps its weights in workgroup memory.
    Gpu,
    /// Workgroup memory is slower than the stack.
    Software,
    /// The same, and buffers are so slow that outcodes go in a texture, and large batches in a
    /// [replica](super::replica).
    OldLlvmpipe,
}

impl Driver {
    pub(super) fn of(adapter: &wgpu::AdapterInfo) -> Self {
        // For tests, which have no GPU.
        #[cfg(feature = "harness")]
        if std::env::var_os("WGPU_CLIP_AS_GPU").is_some() {
            return Self::Gpu;
        }
        Self::from_names(adapter.device_type, &adapter.name, &adapter.driver_info)
    }

    fn from_names(device_type: wgpu::DeviceType, name: &str, driver_info: &str) -> Self {
        let version = driver_info.split_once("Mesa ").and_then(|(_, version)| version.split('.').next());
        let major: Option<u32> = version.and_then(|major| major.parse().ok());
        if name.contains("llvmpipe") && major.is_some_and(|major| major < FIRST_NEW_MESA) {
            Self::OldLlvmpipe
        } else if device_type == wgpu::DeviceType::Cpu {
            Self::Software
        } else {
            Self::Gpu
        }
    }
}

#[test]
fn drivers_are_told_apart_by_what_they_report() {
    use wgpu::DeviceType::{Cpu, DiscreteGpu, Other};
    for (device_type, name, info, expected) in [
        (Cpu, "llvmpipe (LLVM 15.0.6, 256 bits)", "Mesa 22.3.6 (LLVM 15.0.6)", Driver::OldLlvmpipe),
        (Cpu, "llvmpipe (LLVM 15.0.6, 256 bits)", "4.5 (Core Profile) Mesa 22.3.6", Driver::OldLlvmpipe),
        (Cpu, "llvmpipe (LLVM 15.0.6, 256 bits)", "Mesa 25.0.7-2~bpo12+1 (LLVM 15.0.6)", Driver::Software),
        (Cpu, "SwiftShader Device (Subzero)", "", Driver::Software),
        (DiscreteGpu, "AMD Radeon RX 6800 (RADV NAVI21)", "Mesa 22.3.6", Driver::Gpu),
        (Other, "", "", Driver::Gpu),
    ] {
        assert_eq!(Driver::from_names(device_type, name, info), expected, "{name}, {info}");
    }
}
