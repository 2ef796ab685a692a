// Cross products and determinants that cancellation cannot spoil. They rest on Dekker's exact product of two floats,
// from "A floating-point technique for extending the available precision" (1971). Its steps are pinned, since
// regrouping would undo them.

fn pin3(value: vec3f) -> vec3f {
    return bitcast<vec3f>(bitcast<vec3u>(value) ^ vec3u(wgpu_clip_zero));
}

fn sum_of(terms: vec3f) -> f32 {
    let pinned = pin3(terms);
    return wgpu_clip_pin(wgpu_clip_pin(pinned.x + pinned.y) + pinned.z);
}

// Three numbers, each as the sum of two floats.
struct Double {
    high: vec3f,
    low: vec3f,
}

// Splits a float into halves of twelve bits, whose products are exact.
fn halves_of(value: vec3f) -> Double {
    let high = bitcast<vec3f>(bitcast<vec3u>(value) & vec3u(0xfffff000));
    return Double(high, pin3(value - high));
}

fn two_product(a: vec3f, b: vec3f) -> Double {
    let x = halves_of(a);
    let y = halves_of(b);
    let product = pin3(a * b);
    let error = pin3(pin3(pin3(x.high * y.high - product) + x.high * y.low) + x.low * y.high);
    return Double(product, pin3(error + x.low * y.low));
}

// Scales a line by a power of two, until the products of two such lines fill the range of a float.
fn centered(line: vec3f) -> vec3f {
    return pin3(line * wgpu_clip_pin(0x1p60f * wgpu_clip_inverse_size(vec4f(line, 0x1p-60f))));
}

// A positive multiple of a cross product, as the sum of four columns. The first two have the high parts.
fn exact_cross(a: vec3f, b: vec3f) -> mat4x3f {
    let x = centered(a);
    let y = centered(b);
    let plus = two_product(x.yzx, y.zxy);
    let minus = two_product(x.zxy, y.yzx);
    return mat4x3f(plus.high, -minus.high, plus.low, -minus.low);
}

// A positive multiple of a cross product. Each component is right to two ulp of itself, however much of it cancels.
fn accurate_cross(a: vec3f, b: vec3f) -> vec3f {
    let parts = exact_cross(a, b);
    return pin3(pin3(parts[0] + parts[1]) + pin3(parts[2] + parts[3]));
}

fn inverse_size_of(parts: mat4x3f) -> f32 {
    return wgpu_clip_inverse_size(vec4f(max(abs(parts[0]), abs(parts[1])), 0x1p-100f));
}

// Scales some terms, leaves only their fractions, and returns the sum of the rest.
fn take_whole_parts(terms: ptr<function, mat4x3f>, scale: f32) -> f32 {
    let scaled = *terms * scale;
    let wholes = mat4x3f(trunc(scaled[0]), trunc(scaled[1]), trunc(scaled[2]), trunc(scaled[3]));
    *terms = scaled - wholes;
    return dot(wholes * vec4f(1), vec3f(1));
}

fn total_size(terms: mat4x3f) -> f32 {
    return dot(abs(terms[0]) + abs(terms[1]) + abs(terms[2]) + abs(terms[3]), vec3f(1));
}

// The exact sign of a determinant, which is the sum of 24 floats. Each round adds up the next 17 bits of all of them as
// whole numbers, until the fractions that are left could not change the sign.
fn determinant_sign(a: vec3f, b: vec3f, c: vec3f) -> i32 {
    let parts = exact_cross(a, b);
    let unit = inverse_size_of(parts);
    var highs = parts;
    var lows = mat4x3f();
    for (var k = 0u; k < no_unroll(4u); k++) {
        let term = two_product(pin3(highs[0] * unit), c);
        highs = mat4x3f(highs[1], highs[2], highs[3], term.high);
        lows = mat4x3f(lows[1], lows[2], lows[3], term.low);
    }
    var sum = 0.0;
    var scale = wgpu_clip_pin(0x1p16f * inverse_size_of(highs));
    for (var rest = 1.0; abs(sum) < 2.0 * rest; scale = 0x1p17f) {
        let high_sum = take_whole_parts(&highs, scale);
        sum = sum * scale + high_sum + take_whole_parts(&lows, scale);
        rest = total_size(highs) + total_size(lows);
    }
    return i32(sign(sum));
}
