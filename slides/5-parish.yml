title: Parish registers
question: How many people lived in a village that was never counted?
notes: This deck serves weeks 10 and 11, and follows Livi Bacci and Reher. Their Castilian series could not be found, so the figures show Norway.
slides:
  - title: Registers count events, and not people
    page: livi-bacci/reproduction
    figure: Baptisms, burials and marriages
    notes: A rate needs a population, and the books give none. Ask what could be learnt from these three lines alone.
  - title: The living are the survivors of past baptisms
    page: livi-bacci/method
    points:
      - Assume a life table.
      - Carry each year's baptisms forward to the present.
      - Add up the survivors, and take away the emigrants.
    notes: The method needs a whole lifetime of records before its first full estimate. It does not need burials.
  - title: A population from births alone
    page: livi-bacci/reproduction
    figure: four hypotheses of emigration
    notes: The life expectancy was chosen knowing the censuses, as the authors chose the best of twelve scenarios. Ask what the agreement can still test.
  - title: What the authors found in New Castile
    page: livi-bacci/reproduction
    points:
      - The population fell to a trough around 1640.
      - Children per marriage fell, and later rose again.
      - Celibacy rose, and births followed marriages with a lag.
      - The mortality of adults and of children may have moved apart.
    notes: These are the article's results, which we cannot recompute without its series.
  - title: Inverse projection measures mortality
    page: livi-bacci/beyond
    figure: Sweden by inverse projection
    notes: Each year, choose the life table that gives the recorded burials. The price is that the burials must be trusted.
  - title: Emigrants who are not counted stay alive
    page: livi-bacci/norway
    figure: three estimates of Norway's population
    notes: Ask why the error of the closed projection keeps growing, and never corrects itself.
  - title: One parish shows only large changes
    page: livi-bacci/norway
    figure: Grossarl
    notes: Compare the swings between single years with the bars of the long periods. About half of the rise after 1825 comes from births outside marriage.
  - title: How the article's numbers came out
    page: index
    table: Only by repeating
    row: Livi Bacci
    points:
      - Without its data, its numbers can only be checked roughly against each other.
    notes: Discuss what an author should publish so that a reader can check the work.
  - title: Test a method where the truth is known
    page: livi-bacci/accuracy
    figure: Errors in the total population
    notes: Each row disturbs a simulated region in one way. Find the disturbances that hurt one method and spare the other.
  - title: An index can answer to the wrong cause
    page: livi-bacci/accuracy
    figure: S follows a true swing
    notes: S is meant to measure celibacy. A change in the age at marriage moves it more.
  - title: London buried more than it christened
    page: livi-bacci/beyond
    figure: bills of mortality
    notes: Yet the city grew. List the explanations, and ask what each would do to the two methods.
