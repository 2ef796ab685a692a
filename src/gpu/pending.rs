//! A result that is on its way back from the GPU.

use super::device::{buffer, lock};
use super::upload::Pool;
use crate::{Error, Result};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

pub(super) const READ_USAGE: wgpu::BufferUsages = wgpu::BufferUsages::MAP_READ.union(wgpu::BufferUsages::COPY_DST);

type Decode<T> = Box<dyn FnOnce(&[&[u32]]) -> T + Send + Sync>;

/// A read-back that never blocks. Ask with [`Self::try_take`], or `.await` it.
///
/// It completes after its encoder is submitted and the device is polled. Any later submission polls.
#[must_use]
pub struct Pending<T> {
    buffers: Vec<wgpu::Buffer>,
    state: Arc<Mutex<State>>,
    decode: Option<Decode<T>>,
    pool: Option<Pool>,
}

#[derive(Default)]
struct State {
    waiting: usize,
    error: Option<String>,
    waker: Option<Waker>,
}

/// Reports one mapping when dropped, so that an encoder that is never submitted ends the wait too.
struct Arrival {
    state: Arc<Mutex<State>>,
    error: Option<String>,
}

impl Arrival {
    fn report(mut self, result: Result<(), wgpu::BufferAsyncError>) {
        self.error = result.err().map(|_| "a read-back could not be mapped, so the device is probably lost".to_owned());
    }
}

impl Drop for Arrival {
    fn drop(&mut self) {
        let mut state = lock(&self.state);
        state.waiting -= 1;
        state.error = state.error.take().or(self.error.take());
        let waker = state.waker.take();
        drop(state);
        if let Some(waker) = waker {
            waker.wake();
        }
    }
}

impl<T> Pending<T> {
    /// Copies whole buffers to new ones, and decodes those.
    pub(crate) fn of_buffers(
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
        sources: &[&wgpu::Buffer],
        decode: impl FnOnce(&[&[u32]]) -> T + Send + Sync + 'static,
    ) -> Result<Self> {
        let staging = sources.iter().map(|source| buffer(device, "wgpu_clip::read", source.size() & !3, READ_USAGE));
        let staging: Vec<wgpu::Buffer> = staging.collect::<Result<_>>()?;
        for (source, staging) in sources.iter().zip(&staging) {
            encoder.copy_buffer_to_buffer(source, 0, staging, 0, source.size() & !3);
        }
        Ok(Self::new(encoder, staging, None, Box::new(decode)))
    }

    /// `decode` gets the words of each buffer. Then the buffers go to `pool`, if there is one.
    pub(super) fn new(
        encoder: &wgpu::CommandEncoder,
        buffers: Vec<wgpu::Buffer>,
        pool: Option<Pool>,
        decode: Decode<T>,
    ) -> Self {
        let state = Arc::new(Mutex::new(State { waiting: buffers.len(), ..State::default() }));
        for buffer in &buffers {
            let arrival =
                Arrival { state: state.clone(), error: Some("the encoder of a read-back was not submitted".into()) };
            encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., move |result| arrival.report(result));
        }
        Self { buffers, state, decode: Some(decode), pool }
    }

    /// The result, once: `None` before it has arrived, and after it has been taken.
    pub fn try_take(&mut self) -> Option<Result<T>> {
        let error = {
            let mut state = lock(&self.state);
            if state.waiting > 0 {
                return None;
            }
            state.error.take()
        };
        let decode = self.decode.take()?;
        let buffers = std::mem::take(&mut self.buffers);
        if let Some(error) = error {
            return Some(Err(Error::Device(error)));
        }
        let views: Result<Vec<wgpu::BufferView>, _> =
            buffers.iter().map(|buffer| buffer.get_mapped_range(..)).collect();
        let value = match views {
            Ok(views) => decode(&views.iter().map(|view| bytemuck::cast_slice(view)).collect::<Vec<&[u32]>>()),
            Err(error) => return Some(Err(Error::Device(error.to_string()))),
        };
        for buffer in buffers {
            buffer.unmap();
            if let Some(pool) = &self.pool {
                pool.put(buffer);
            }
        }
        Some(Ok(value))
    }
}

impl<T> Future for Pending<T> {
    type Output = Result<T>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<T>> {
        if self.decode.is_none() {
            return Poll::Ready(Err(Error::Input("this read-back has been taken already".into())));
        }
        lock(&self.state).waker = Some(context.waker().clone());
        self.try_take().map_or(Poll::Pending, Poll::Ready)
    }
}

impl<T> std::fmt::Debug for Pending<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Pending").field("waiting", &lock(&self.state).waiting).finish_non_exhaustive()
    }
}
