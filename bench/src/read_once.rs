//! The floor under any algorithm: the time to read its input once.

use crate::timing::Timer;

/// The best time over several access patterns, with the widest vectors this CPU has.
pub fn seconds(timer: Timer, values: &[f64]) -> f64 {
    let words: &[u64] = bytemuck::cast_slice(values);
    let readers = [widest::<1>, widest::<2>, widest::<4>, widest::<8>];
    readers.iter().map(|read| timer.time(|| read(words)).seconds).fold(f64::INFINITY, f64::min)
}

fn widest<const STREAMS: usize>(words: &[u64]) -> u64 {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn avx512<const STREAMS: usize>(words: &[u64]) -> u64 {
            checksum::<STREAMS>(words)
        }
        #[target_feature(enable = "avx2")]
        fn avx2<const STREAMS: usize>(words: &[u64]) -> u64 {
            checksum::<STREAMS>(words)
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the CPU has the feature.
            return unsafe { avx512::<STREAMS>(words) };
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the CPU has the feature.
            return unsafe { avx2::<STREAMS>(words) };
        }
    }
    checksum::<STREAMS>(words)
}

/// Reads several parts side by side, which keeps more prefetches in flight on some CPUs.
#[inline(always)]
fn checksum<const STREAMS: usize>(words: &[u64]) -> u64 {
    let length = words.len() / STREAMS;
    let parts: [&[u64]; STREAMS] = std::array::from_fn(|part| &words[part * length..][..length]);
    let mut sum = words[STREAMS * length..].iter().fold(0, |sum, word| sum ^ word);
    for index in 0..length {
        for part in parts {
            sum ^= part[index];
        }
    }
    sum
}

#[test]
fn every_word_is_read_once() {
    let words: Vec<u64> = (1..1004).map(|i: u64| i.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
    let expected = words.iter().fold(0, |sum, word| sum ^ word);
    assert_eq!([widest::<1>(&words), widest::<4>(&words), widest::<8>(&words)], [expected; 3]);
}
