id: vfq25_nos10
title: NEI VFQ-25 with the 10-Item Neuro-Ophthalmic Supplement
short_title: VFQ-25 + NOS-10
modes: [interview, self]
source: >-
  The VFQ-25 entry form followed by the supplement, in the order used by Raphael et al., Am J Ophthalmol
  2006;142:1026-1035. The supplement's wording comes from that paper's appendix, and the item mean and the
  combined score from its Methods.

decisions:
  - The supplement's items are numbered S1 to S10 on this form, to tell them from the VFQ-25's.
  - >-
    What the paper calls the VFQ-25 composite is a mean of items, while the scoring manual's is a mean of
    scales. Both are given. The paper's is named the item mean here, and its published results stand beside
    that.
  - >-
    The paper averages 24 VFQ-25 items and names only item 1 as left out. Item 15c is taken to stand for 15, and
    16a is left out too, which gives 24 and fits the two driving items in its Table 3.
  - The item mean and the combined score leave out any item that has no score. The paper gives no rule for this.

sections:
  - include: vfq25
  - include: nos10
    number_prefix: S

scales:
  - id: vfq_item_mean
    title: VFQ-25 item mean
    basis: inferred
    note: The mean of 24 items, which Raphael et al. call the composite. It differs from the manual's composite.
    items: [q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14, q15c, q16,
            q17, q18, q19, q20, q21, q22, q23, q24, q25]
  - id: combined
    title: VFQ-25 and supplement combined
    basis: inferred
    note: The mean of 34 items, the 24 of the item mean and the supplement's 10.
    items: [q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14, q15c, q16,
            q17, q18, q19, q20, q21, q22, q23, q24, q25,
            n1, n2, n3, n4, n5, n6, n7, n8, n9, n10]

comparisons:
  # Table 2
  - label: All neuro-ophthalmology patients
    source: &raphael Raphael et al., Am J Ophthalmol 2006;142:1026
    n: 215
    note: One clinic's patients, with a mean age of 45. These are not norms for nursing home residents.
    values: {vfq_item_mean: [86, 15], combined: [83, 16]}
  - label: Patients with multiple sclerosis
    source: *raphael
    n: 145
    note: One clinic's patients, with a mean age of 44. These are not norms for nursing home residents.
    values: {vfq_item_mean: [88, 14], combined: [86, 13]}
  - label: Patients with other neuro-ophthalmic disorders
    source: *raphael
    n: 70
    note: One clinic's patients, with a mean age of 46. These are not norms for nursing home residents.
    values: {vfq_item_mean: [81, 18], combined: [78, 19]}
  - label: Disease-free controls
    source: *raphael
    n: 65
    note: Staff and patients' relatives, with a mean age of 38. These are not norms for nursing home residents.
    values: {vfq_item_mean: [96, 4], combined: [95, 5]}
