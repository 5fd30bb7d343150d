//! Memory that the processor may run.
//!
//! `cranelift-jit` 0.123 does not do for this: on Windows it never frees its memory, and it panics
//! where the system refuses to flush the processors' pipelines.

use memmap2::{Mmap, MmapMut};
use wasmtime_jit_icache_coherence::{clear_cache, pipeline_flush_mt};

/// A copy of `code` at the start of a page, which is unmapped when it is dropped. `None` where the system refuses.
pub fn executable(code: &[u8]) -> Option<Mmap> {
    // On aarch64 Linux this is `membarrier`, which a sandbox may forbid.
    flushed_by(code, || pipeline_flush_mt().ok())
}

fn flushed_by(code: &[u8], flush: impl FnOnce() -> Option<()>) -> Option<Mmap> {
    let mut memory = MmapMut::map_anon(code.len()).ok()?;
    memory.copy_from_slice(code);
    // SAFETY: the range is that of `memory`, which is mapped, and nothing runs it before the flush below.
    #[allow(unsafe_code)]
    unsafe {
        clear_cache(memory.as_ptr().cast(), memory.len()).ok()?
    };
    let memory = memory.make_exec().ok()?;
    flush()?;
    Some(memory)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refused_flush_gives_no_code() {
        assert!(flushed_by(&[0; 16], || None).is_none());
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn dropped_code_is_unmapped() {
        // No other test has so much code.
        const SIZE: u64 = 64 << 20;
        let is_mapped = || {
            std::fs::read_to_string("/proc/self/maps").unwrap().lines().any(|line| {
                let [range, "r-xp", _, _, "0"] = Vec::from_iter(line.split_whitespace())[..] else {
                    return false;
                };
                let (start, end) = range.split_once('-').unwrap();
                u64::from_str_radix(end, 16).unwrap() - u64::from_str_radix(start, 16).unwrap() >= SIZE
            })
        };
        let code = executable(&vec![0; SIZE as usize]).unwrap();
        assert!(is_mapped());
        drop(code);
        assert!(!is_mapped());
    }
}
