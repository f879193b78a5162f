def test_numbers_come_back_from_r_with_every_digit(rscript, demo_forms):
    scores = next(iter(demo_forms["nhvqol", "Baseline"].scores.values()))[:3].tolist()
    data = {"x": [1 / 3, None], "scores": scores, "word": "Bélair"}
    found = rscript("list(x = data$x, scores = data$scores, n = nchar(data$word), m = diag(2))", data)
    assert found == {"x": [1 / 3, None], "scores": scores, "n": 6, "m": [[1, 0], [0, 1]]}
