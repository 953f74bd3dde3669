"""What monohulls look like in general, and which of those forms resemble a handbook's figures."""
