name: chain_links
description: "One row per suspected or documented copy of a figure."
columns:
  observation_id:
    dtype: String
    description: The later figure.
  earlier_observation_id:
    dtype: String
    nullable: true
    description: The earlier figure; empty where a source names the origin but that work was not read.
  earlier_publication_id:
    dtype: String
    description: The work credited with the earlier figure.
  kind:
    dtype: String
    isin: [exact, scaled, rounded, partial, documented]
    description: How the two figures are related.
  factor:
    dtype: Float64
    nullable: true
    greater_than: 0
    description: The later figure over the earlier.
  confidence:
    dtype: String
    isin: [documented, likely, possible]
    description: Documented and likely links form chains; possible ones do not.
  explanation:
    dtype: String
    description: Why the link is made.
  label:
    dtype: String
    nullable: true
    description: The reason in a few words, as on the edge of a graph.
  chance:
    dtype: Float64
    nullable: true
    greater_than_or_equal_to: 0
    less_than_or_equal_to: 1
    description: The probability, by the chance model, that the match is a coincidence and the two figures have different origins; empty where the link is stated.
  relation:
    dtype: String
    nullable: true
    isin: [descends_from, shares_origin]
    description: descends_from where citations or a source show the way from the later work to the earlier; otherwise shares_origin.
  principal:
    dtype: Boolean
    nullable: true
    description: Whether the link is an edge of its chain's tree; the others corroborate it or are only possible.
  chain_id:
    dtype: String
    nullable: true
    description: The chain that the link belongs to; empty for a possible link.
