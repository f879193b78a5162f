# The descriptive, reliability and structure figures of each case in `data`, by base R and psych.
library(psych)

quietly <- function(x) suppressMessages(suppressWarnings(x))
frame <- function(columns) as.data.frame(lapply(columns, as.numeric))
each <- function(names, f) sapply(names, f, simplify = FALSE)
rows_of <- function(table) apply(as.matrix(table), 1, as.list, simplify = FALSE)

spread <- function(x, low, high, span) {
  n <- sum(!is.na(x))
  at <- function(end) 100 * mean(abs(x - end) < 1e-7, na.rm = TRUE)
  edges <- seq(span[1], span[2], length.out = 11)
  list(n = n, missing_pct = 100 * mean(is.na(x)), mean = mean(x, na.rm = TRUE), sd = sd(x, na.rm = TRUE),
       median = median(x, na.rm = TRUE), floor_pct = at(low), ceiling_pct = at(high),
       counts = if (n) hist(x, edges, right = FALSE, plot = FALSE)$counts)
}

consistency <- function(x) {
  x <- na.omit(x)
  if (nrow(x) < 3) return(list(summary = list(n = nrow(x))))
  k <- ncol(x)
  varies <- sapply(x, sd) > 0
  total <- rowSums(x)
  cronbach <- function(y) if (ncol(y) > 1) ncol(y) / (ncol(y) - 1) * (1 - sum(diag(cov(y))) / sum(cov(y))) else NA
  items <- data.frame(
    item_total = quietly(cor(x, total))[, 1],
    item_rest = sapply(x, function(item) if (sd(total - item) > 1e-9) quietly(cor(item, total - item)) else NA),
    alpha_if_dropped = sapply(seq_len(k), function(i) cronbach(x[-i])))
  value <- cronbach(x)
  # psych leaves out an item that does not vary, and is slow or fails on few forms.
  if (all(varies) && k > 2 && det(cor(x)) > 1e-30 && nrow(x) > 2 * k) {
    found <- quietly(psych::alpha(x))
    value <- found$total$raw_alpha
    items[] <- list(found$item.stats$raw.r, found$item.stats$r.drop, found$alpha.drop$raw_alpha)
  }
  if (!is.finite(value)) return(list(summary = list(n = nrow(x), alpha = NA)))
  interval <- alpha.ci(value, nrow(x), k, digits = 15)
  odd <- rowSums(x[seq(1, k, 2)])
  even <- total - odd
  # A half that varies only by rounding does not vary.
  r <- if (min(sd(odd), sd(even)) > 1e-9) cor(odd, even) else NA
  share <- ceiling(k / 2) * floor(k / 2) / k^2
  horst <- (-r^2 + sign(r) * sqrt(r^4 + 4 * r^2 * (1 - r^2) * share)) / (2 * (1 - r^2) * share)
  correlations <- quietly(cor(x[varies]))
  pairs <- correlations[lower.tri(correlations)]
  list(items = rows_of(items), correlations = rows_of(as.data.frame(correlations)), summary = list(
    n = nrow(x), alpha = value, alpha_low = interval$lower.ci, alpha_high = interval$upper.ci,
    split_half = 2 * (1 - (var(odd) + var(even)) / var(total)),
    spearman_brown = if (k %% 2 && !isTRUE(r > 1 - 1e-9)) horst else 2 * r / (1 + r),
    inter_item_mean = mean(pairs), inter_item_min = quietly(min(pairs)), inter_item_max = quietly(max(pairs))))
}

retest <- function(first, second) {
  x <- na.omit(merge(first, second, by = "participant")[-1])
  if (nrow(x) < 3) return(list(n = nrow(x)))
  test <- cor.test(x[[1]], x[[2]])
  icc <- quietly(ICC(x, lmer = FALSE))$results["Single_random_raters", ]
  list(n = nrow(x), r = test$estimate, p = test$p.value,
       icc = icc$ICC, icc_low = icc$`lower bound`, icc_high = icc$`upper bound`)
}

structure_of <- function(x) {
  r <- cor(x, use = "pairwise")
  values <- eigen(r)$values
  count <- min(10, sum(values > 1))
  loadings <- unclass(quietly(principal(r, count, rotate = "none"))$loadings)
  if (count > 1) loadings <- unclass(varimax(loadings, eps = 1e-15)$loadings)
  loadings <- loadings[, order(-colSums(loadings^2)), drop = FALSE]
  loadings <- sweep(loadings, 2, sign(colSums(loadings)), "*")
  colnames(loadings) <- paste0("component_", seq_len(count))
  covariances <- cov(x, use = "pairwise")
  k <- ncol(x)
  list(eigenvalue = values, variance_pct = 100 * values / k, cumulative_pct = 100 * cumsum(values) / k,
       loadings = rows_of(data.frame(loadings, communality = rowSums(loadings^2))),
       shares = as.list(colSums(loadings^2) / k),
       reduction = rows_of(data.frame(
         missing_pct = 100 * colMeans(is.na(x)),
         variation = sapply(x, sd, na.rm = TRUE) / colMeans(x, na.rm = TRUE),
         inter_item_max = apply(r - 2 * diag(k), 1, max),
         item_total = cor(x, rowMeans(x, na.rm = TRUE), use = "pairwise")[, 1],
         alpha_if_dropped = sapply(seq_len(k), function(i) {
           rest <- covariances[-i, -i, drop = FALSE]
           (k - 1) / (k - 2) * (1 - tr(rest) / sum(rest))
         }))))
}

lapply(data, function(case) {
  points <- frame(case$points)
  # Where a scale is a mean of items, its limits on a form are the means of the scored items' limits.
  limit <- function(scale, end) {
    if (!length(scale$own)) return(scale$span[end])
    ends <- sapply(case$ranges[scale$own], `[`, end)
    apply(points[scale$own], 1, function(form) mean(ends[!is.na(form)]))
  }
  visit <- function(who, scores) data.frame(participant = who, score = as.numeric(scores))
  list(
    scales = lapply(case$scales, function(s) spread(as.numeric(s$scores), limit(s, 1), limit(s, 2), s$span)),
    items = each(names(points), function(name) {
      span <- case$ranges[[name]]
      unscored <- 100 * mean(case$answered[[name]] & is.na(points[[name]]))
      c(spread(points[[name]], span[1], span[2], span), unscored_pct = unscored)
    }),
    consistency = lapply(Filter(function(s) length(s$behind) > 1, case$scales), function(s) consistency(points[s$behind])),
    retest = if (length(case$later)) lapply(case$scales, function(s) {
      retest(visit(case$participants, s$scores), visit(case$later, s$later))
    }),
    structure = lapply(case$pools, function(names) structure_of(points[names])))
})
