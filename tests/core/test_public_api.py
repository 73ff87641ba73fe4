import srgm_core


def test_the_promised_names_stay():
    promised = {"DataError", "FailureData", "Fit", "Forecast", "fit", "forecast", "laplace", "read"}
    assert promised <= set(srgm_core.__all__)
