title: Graduating fertility
question: What curve lies behind rough fertility rates?
notes: This deck serves weeks 3 and 4, and follows Brass (1960). Stop after the single years of age in the first of them.
slides:
  - title: A survey asks two questions
    page: brass/method
    points:
      - Did you have a birth last year? This gives fertility rates.
      - How many children have you ever had? This gives parities.
      - In a small survey both are rough, and they may disagree.
    notes: Ask which question women would answer more accurately, and at what ages.
  - title: Rough rates, and a smooth curve
    page: brass/method
    figure: The Ghana survey
    notes: Show the points alone on the board first, and let the class draw a curve by eye.
  - title: The curve is a mixture of four shapes
    page: brass/method
    figure: The four basis curves
    notes: Each shape is zero at both ends of the childbearing years, so any mixture of them is too.
  - title: Four moments choose the mixture
    page: brass/method
    points:
      - Keep the total, the mean age, the spread and the skew of the observed rates.
      - That gives four linear equations in four coefficients.
      - Solve them once, and the result is a table of multipliers for any population.
    notes: The fit never sees how many births lie behind a rate. In 1960 the table mattered, because it turned the whole method into a few sums on a desk calculator.
  - title: Rates imply parities
    page: brass/method
    table: implied by rates
    points:
      - Children ever born per woman in Ghana.
      - The two rows should agree, if fertility has not changed.
    notes: A woman's parity is the sum of the rates that she has lived through.
  - title: Where the curve fits, and where it does not
    page: brass/reproduction
    figure: The twelve populations
    notes: Ask the class to find the worst fit, and to say what is special about that population.
  - title: One wrong age group spreads
    page: brass/beyond
    figure: How an error at ages
    notes: Smoothing and containing an error are opposite aims. Ask which the class would choose for a census.
  - title: A local fit is not always the more accurate
    page: brass/beyond
    points:
      - Brass tried both fits on four populations where he knew the truth.
      - From parities to rates, his local fit is the better in all four.
      - From rates to parities it is the worse in all four, because the errors of its steps add up.
    notes: Ask the class to guess first. The global fit keeps total fertility, so its errors nearly vanish by the last age group.
  - title: From age groups to single years
    page: brass/beyond
    figure: split into single years
    notes: A negative rate is impossible. Both methods can give one beside a steep slope.
  - title: Three ways for a printed table to be wrong
    page: brass/reproduction
    points:
      - A misprint spoils one cell, and later tables do not inherit it.
      - A slip in the arithmetic is inherited by all that follows.
      - Magnified rounding can spoil a whole table, and probably spoilt one of Brass's.
    notes: Hand out Cuadro 1, and let groups test it. Equal rates at every age should keep their total.
  - title: How Brass's numbers came out
    page: index
    table: Only by repeating
    row: Brass
    points:
      - Each tested number has its own bound, which follows from a stated cause.
      - Where we chose a bound after seeing the result, its note says so.
    notes: Ask why a bound must not be chosen from the difference that it is meant to test.
  - title: Parities can correct the rates
    page: brass/pf-ratio
    figure: P/F ratios for Bangladesh
    notes: P is the reported parity, and F the parity that the rates imply. Young women remember their children well, so their ratio measures the missing births if fertility has been steady.
  - title: Falling fertility looks like missing births
    page: brass/pf-ratio
    points:
      - Parities record the past, and rates the present.
      - When fertility falls, P/F rises with age although no birth is missed.
      - Look at the pattern of the ratios before you correct anything.
    notes: End with the book's section on where the method stands, and what demographers use today.
