"""What a run or a model holds, as pandas DataFrames. No other stage imports pandas."""
