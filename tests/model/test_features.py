from lrhiero.config.search import SearchSettings
from lrhiero.model.features import default_weights


def test_a_lone_probability_starts_with_the_weight_of_the_usual_four():
    four = ["log_p_e_given_f", "log_p_f_given_e", "log_lex_e_given_f", "log_lex_f_given_e"]
    joint = ["log_p_e_given_f", "syntax_log_p_e_given_f", "syntax_rules"]
    assert list(default_weights(four, SearchSettings()).values()) == [0.2] * 4
    assert list(default_weights(joint, SearchSettings()).values()) == [0.8, 0.8, 0]
