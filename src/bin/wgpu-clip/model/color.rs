//! Converts colours between sRGB, which OBJ and PLY have, and the linear light of glTF. Alpha is the same in both.

pub fn to_linear([red, green, blue, alpha]: [f32; 4]) -> [f32; 4] {
    let decode =
        |channel: f64| if channel <= 0.04045 { channel / 12.92 } else { ((channel + 0.055) / 1.055).powf(2.4) };
    let [red, green, blue] = [red, green, blue].map(|channel| decode(channel.into()) as f32);
    [red, green, blue, alpha]
}

/// The result has six decimals, so that a colour which came from a text file goes back with the digits that it had.
pub fn to_srgb([red, green, blue, alpha]: [f32; 4]) -> [f32; 4] {
    let encode =
        |channel: f64| if channel <= 0.0031308 { channel * 12.92 } else { 1.055 * channel.powf(1.0 / 2.4) - 0.055 };
    let [red, green, blue] = [red, green, blue].map(|channel| ((encode(channel.into()) * 1e6).round() / 1e6) as f32);
    [red, green, blue, alpha]
}
