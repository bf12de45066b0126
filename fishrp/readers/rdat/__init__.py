"""The .rdat output of the assessment models ASAP and BAM, parsed and never evaluated."""
