//! Values on a device that many tests share.

use std::cell::OnceCell;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

/// A value that the first test to use it makes.
///
/// On GL, wgpu panics if one thread waits for seconds while another holds the context, as compiling a shader does.
/// So there a test that uses such a value has the turn until its thread ends.
pub struct Shared<T>(LazyLock<T>);

impl<T> Shared<T> {
    pub const fn new(make: fn() -> T) -> Self {
        Self(LazyLock::new(make))
    }
}

impl<T> std::ops::Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        static IS_GL: LazyLock<bool> =
            LazyLock::new(|| super::new_gpu().device().adapter_info().backend == wgpu::Backend::Gl);
        static TURN: Mutex<()> = Mutex::new(());
        thread_local!(static HELD: OnceCell<MutexGuard<'static, ()>> = const { OnceCell::new() });
        // The test harness names each thread after its test. A thread that a test starts shares that test's turn.
        if *IS_GL && std::thread::current().name().is_some() {
            HELD.with(|held| _ = held.get_or_init(|| TURN.lock().unwrap_or_else(PoisonError::into_inner)));
        }
        &self.0
    }
}
