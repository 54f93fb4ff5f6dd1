"""Named feature values in other tools' formats: weights, moses.ini and n-best lists."""
