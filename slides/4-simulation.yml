title: Simulated kin and cycles
question: What did late marriage do to families?
notes: This deck follows Devolder (1995). It serves week 9, and its last three slides week 11.
slides:
  - title: A life can be drawn with dice
    page: devolder/method
    figure: Twelve simulated marriages
    notes: Simulate a few marriages with real dice first. Each month has a chance of conception, and each birth is followed by a pause.
  - title: Going up the tree is harder than going down
    page: devolder/method
    points:
      - Descendants are simulated forwards.
      - A large family has more children who could be ego.
      - So a family of birth must be drawn in proportion to its size.
    notes: Ask for the number of children in each student's family. Nobody will answer none.
  - title: A target is not a test
    page: devolder/marriage
    points:
      - Calibration makes the model agree with its targets.
      - Only numbers that were not targets can test it.
      - A standard error measures chance. It does not say that the model is right.
    notes: The four regimes are fitted to Cuadro 3, so their agreement with it shows nothing.
  - title: Late marriage is a brake on growth
    page: devolder/marriage
    figure: Growth and women's age at marriage under high
    notes: Find the age at which growth stops. Ask whether the brake would still work if mortality fell.
  - title: Waiting for the farm
    page: devolder/marriage
    figure: at his first heir's wedding
    notes: The article's Spanish word may mean a child or a son. The two readings put the crossing on either side of the printed one, so only the wording can decide.
  - title: Kin in four centuries
    page: devolder/reproduction
    figure: Living kin by generation
    notes: Before showing this, let the class guess which regime has the most kin.
  - title: A regime is not history
    page: devolder/reproduction
    figure: with more or fewer children
    notes: The regime for 1870 keeps the fertility of old France. Ask why a quarter fewer children should mean half the kin.
  - title: Birth control separates the generations
    page: devolder/reproduction
    figure: Ages of all the kin
    notes: Where women bear children for many years, an uncle may be younger than his niece.
  - title: Nobody has the average family
    page: devolder/beyond
    figure: nearly the same mean
    notes: Formulas give the mean. A simulation also gives the share who have nobody.
  - title: How Devolder's numbers came out
    page: index
    table: Only by repeating
    row: Devolder
    points:
      - The article prints neither its program nor most of its schedules.
    notes: We come near only with conventions that we inferred from our misses. Discuss what such agreement can prove.
  - title: A famine echoes a generation later
    page: devolder/cycles
    figure: Three lean years
    notes: Small cohorts become small generations of parents. The echo fades because parents differ in age, so lasting waves need new shocks. Devolder adds that a crisis frees farms, which are scarce a generation later.
  - title: Are these waves?
    page: devolder/cycles
    figure: Birth rates in Finland, Norway and Sweden
    notes: A moving average can make waves out of noise. Ask how the class would tell the difference.
  - title: Test the wave against noise
    page: devolder/cycles
    figure: Periodograms
    notes: The test is made on the raw series. Its verdict depends on the years and the trend that are chosen.
