table abelrunArrays
"The tandem loci of one family, joined across gaps"
(
string chrom;               "Sequence name"
uint chromStart;            "Start of the first locus"
uint chromEnd;              "End of the last locus"
string name;                "Family, or record of a library"
uint score;                 "Bits of its loci, rounded, at most 1000"
char[1] strand;             "Strand of all its loci against the family, or ."
uint thickStart;            "Same as chromStart"
uint thickEnd;              "Same as chromEnd"
uint reserved;              "Colour of the name"
int blockCount;             "Number of stretches that its loci cover"
int[blockCount] blockSizes; "Length of each stretch"
int[blockCount] chromStarts; "Start of each stretch, from chromStart"
uint period;                "Length of the family's motif"
uint bases;                 "Bases that its loci cover"
uint lines;                 "Number of loci"
)
