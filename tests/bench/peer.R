# The network's loss as an analyst would script it in data.table. It stores nothing.
# usage: Rscript peer.R FOLDER
suppressPackageStartupMessages(library(data.table))
setDTthreads(2)
folder <- commandArgs(trailingOnly = TRUE)[1]
samples <- fread(file.path(folder, "traffic.csv"))
faults <- fread(file.path(folder, "tickets.csv"))

watched <- diff(range(as.numeric(samples$time))) + 3600
samples[, hour_of_week := as.integer(time) %/% 3600L %% 168L]
weeks <- samples[, lapply(.SD, mean), by = .(site, hour_of_week), .SDcols = c("traffic_gb", "users")]
demand <- weeks[, lapply(.SD, mean), by = site, .SDcols = c("traffic_gb", "users")]
outages <- faults[, .(share_down = sum(as.numeric(end) - as.numeric(start)) / watched), by = site]
scored <- merge(demand, outages, by = "site")
cat(scored[, sum(traffic_gb * share_down)], scored[, sum(users * share_down)], "\n")
