//! How long each part of grading one submission may take.

use std::time::{Duration, Instant};

pub struct Clock {
    /// For any one part.
    limit: Duration,
    total: Option<Duration>,
    start: Instant,
}

impl Clock {
    pub fn start(limit: Duration, total: Option<Duration>) -> Self {
        Self { limit, total, start: Instant::now() }
    }

    /// A check may have to be given up and repeated, and a replay must follow.
    pub fn for_check(&self) -> Duration {
        self.share(3)
    }

    pub fn for_replay(&self) -> Duration {
        self.share(2)
    }

    fn share(&self, parts: u32) -> Duration {
        let left = self.total.map(|total| total.saturating_sub(self.start.elapsed()));
        left.map_or(self.limit, |left| self.limit.min(left / parts))
    }
}
