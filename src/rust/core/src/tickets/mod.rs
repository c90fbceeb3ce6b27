//! Tickets, and the lotteries and samples that follow from them.
