# The sample, validity and change tables, from base R alone. Each is a list of rows in the tables' order.

group <- factor(ifelse(data$groups == "", NA, data$groups))
patient <- as.numeric(group != "control")
variables <- data.frame(data$variables)
for (name in data$categories) variables[[name]] <- factor(variables[[name]])
of <- function(forms) lapply(forms$scores, function(x) x[match(data$participants, forms$participants)])
scores <- data$scores
other <- of(data$other)
later <- of(data$later)

rows <- function(over, make) do.call(c, unname(lapply(over, make)))
each <- function(over, make) unname(lapply(over, make))
everyone_then_groups <- c(list(rep(TRUE, length(group))), lapply(levels(group), function(g) group %in% g))
tested <- function(test) {
  list(low = test$conf.int[1], high = test$conf.int[2], t = test$statistic, df = test$parameter, p = test$p.value)
}
welch <- function(x) {
  test <- t.test(x[patient %in% 1], x[patient %in% 0])
  c(list(estimate = test$estimate[1] - test$estimate[2]), tested(test))
}
slope <- function(fit, i) {
  found <- coef(summary(fit))[i, ]
  limits <- confint(fit)[i, ]
  list(n = nobs(fit), estimate = found[1], low = limits[1], high = limits[2], t = found[3],
       df = fit$df.residual, p = found[4])
}
odds <- function(x, covariates, step) {
  fit <- glm(patient ~ ., binomial, data.frame(c(list(patient = patient, x = -x / step), covariates)),
             control = list(epsilon = 1e-14, maxit = 100))
  # glm takes its errors from the weights of the step before the last, so take one more.
  fit <- glm(formula(fit), binomial, fit$data, start = coef(fit))
  limits <- exp(confint.default(fit)["x", ])
  list(n = nobs(fit), odds_ratio = exp(coef(fit)["x"]), low = limits[1], high = limits[2],
       p = coef(summary(fit))["x", 4])
}
correlated <- function(x, y) {
  test <- cor.test(x, y)
  list(n = test$parameter + 2, r = test$estimate, low = test$conf.int[1], high = test$conf.int[2], p = test$p.value)
}
age_sex <- as.list(variables[c("age", "sex")])
models <- lapply(scores, function(x) lm(x ~ ., data.frame(x = x, variables[data$covariates])))

list(
  sample_groups = each(table(group, useNA = "ifany"), function(n) list(n = n, percent = 100 * n / length(group))),
  sample_numbers = rows(Filter(is.numeric, variables), function(x) {
    found <- each(everyone_then_groups, function(who) {
      y <- na.omit(x[who])
      list(n = length(y), mean = mean(y), sd = sd(y), median = median(y), q1 = quantile(y, 0.25), q3 = quantile(y, 0.75))
    })
    found[[1]]$p <- (if (nlevels(group) == 2) wilcox.test(x ~ group) else kruskal.test(x ~ group))$p.value
    found
  }),
  sample_categories = rows(Filter(is.factor, variables), function(x) {
    counts <- table(x, group)
    chi <- chisq.test(counts, correct = FALSE)
    p <- if (min(chi$expected) >= 5) chi$p.value else tryCatch(
      fisher.test(counts, workspace = 2e7)$p.value,
      error = function(e) { set.seed(1); fisher.test(counts, simulate.p.value = TRUE, B = 2e5)$p.value })
    counts <- cbind(table(x), counts)
    keyed <- function(prefix, values) setNames(as.list(values), paste0(prefix, seq_along(values) - 1))
    c(list(c(keyed("n_", colSums(counts)), p = p)), each(seq_len(nrow(counts)), function(i) {
      c(keyed("n_", counts[i, ]), keyed("percent_", 100 * prop.table(counts, 2)[i, ]))
    }))
  }),
  groups = each(scores, function(x) {
    a <- na.omit(x[patient %in% 1])
    b <- na.omit(x[patient %in% 0])
    c(list(patients_n = length(a), patients_mean = mean(a), patients_sd = sd(a),
           controls_n = length(b), controls_mean = mean(b), controls_sd = sd(b)), welch(x))
  }),
  groups_adjusted = each(scores, function(x) slope(lm(x ~ patient + age + sex, variables), 2)),
  odds = each(names(scores), function(s) odds(scores[[s]], list(), data$steps[[s]])),
  odds_age_sex = each(names(scores), function(s) odds(scores[[s]], age_sex, data$steps[[s]])),
  odds_second_score = each(setdiff(names(scores), data$adjust_for), function(s) {
    second <- c(scores, other = other)[[data$adjust_for]]
    odds(scores[[s]], c(age_sex, list(second = second)), data$steps[[s]])
  }),
  correlations = rows(scores, function(x) each(other, function(y) correlated(x, y))),
  acuity = rows(scores, function(x) each(variables[data$acuities], function(y) {
    test <- cor.test(round(x, 9), y, method = "spearman", exact = FALSE)
    c(correlated(x, y), list(rho = test$estimate, rho_p = test$p.value))
  })),
  regression = rows(models, function(fit) each(seq_along(coef(fit))[-1], function(i) {
    c(slope(fit, i), list(beta = coef(fit)[i] * sd(model.matrix(fit)[, i]) / sd(fit$model$x)))
  })),
  regression_fit = each(models, function(fit) {
    found <- summary(fit)
    f <- found$fstatistic
    list(n = nobs(fit), r2 = found$r.squared, adjusted_r2 = found$adj.r.squared,
         p = pf(f[1], f[2], f[3], lower.tail = FALSE))
  }),
  change = rows(names(later), function(s) each(everyone_then_groups, function(who) {
    pairs <- na.omit(data.frame(a = scores[[s]], b = later[[s]])[who, ])
    test <- t.test(pairs$b, pairs$a, paired = TRUE)
    c(list(n = nrow(pairs), before = mean(pairs$a), after = mean(pairs$b), change = test$estimate,
           estimate = test$estimate, sd = sd(pairs$b - pairs$a)), tested(test))
  })),
  change_groups = each(names(later), function(s) {
    x <- later[[s]] - scores[[s]]
    n <- sum(complete.cases(x, group))
    c(list(n = n), if (nlevels(group) == 2) welch(x) else list(p = oneway.test(x ~ group)$p.value))
  })
)
