#compdef abelrun

local -a any every tables by_motif by_vector by_period by_identity of_loci spacer for_runs reading listing viewing
any=(
  \*{-r+,--region=}'[only runs that overlap this region]:region:'
  \*{-R+,--regions-file=}'[only runs that overlap these regions]:BED file:_files'
  {-o+,--output=}'[write here]:file:_files'
  '--report=[write an HTML report]:file:_files'
  {-t+,--threads=}'[threads in all]:number:'
  '--engine=[engine]:name:(auto paper portable avx2 avx512 neon)'
  {-q,--quiet}'[no warnings or progress]'
  '--progress[show progress even when not at a terminal]'
  {-h,--help}'[show the help]'
  '--version[show the version]'
  '*:sequence file:_files'
)
every=($any
  {-s+,--min-score=}'[least score]:bits:'
  {-k+,--min-copies=}'[least number of blocks, or by period]:number:'
  {-l+,--min-length=}'[least length]:number:'
  '--alphabet=[alphabet]:name:(dna protein)'
  '--letters=[an alphabet of your own]:letters:'
  '--kind=[only results of these kinds]:kinds:_values -s , kind tandem shuffled mirror inverted exact composition'
  '--skip-masked[treat lower case as outside the alphabet]'
  '--stats=[write totals as JSON]:file:_files'
)
for_runs=(
  '--anchored[every chain of blocks]'
  '--background=[chance, for the score]:name:(fitted own)'
)
reading=(
  '--shuffle=[a control: shuffle the letters in each window]:window:'
  '--keep-pairs[and keep its counts of neighbouring pairs]'
  '--control=[also search such a shuffle, and say how much is chance]:window:'
  '--seed=[picks the shuffle]:number:'
  '--reference=[the reference, for CRAM or for flanks]:FASTA file:_files'
)
by_vector=(\*{-v+,--vector=}'[letter counts]:vector:')
by_identity=('--min-identity=[least identity]:percent:')
of_loci=(
  '--exact[every perfect tandem repeat]'
  '--library=[search for these named motifs]:FASTA file:_files'
  '--partial[also matches that the end of a record cuts short]'
)
spacer=('--spacer=[most letters between reversed copies]:number:')
by_motif=(
  \*{-m+,--motif=}'[this motif, or for runs any anagram of it]:word:'
  '--both-strands[also look for complements]'
)
by_period=(
  \*{-p+,--period=}'[block lengths]:periods:'
  '--all[keep redundant runs]'
)
tables=(
  '--min-mapq=[least mapping quality]:number:'
  '--exclude-flags=[leave out alignments with these flags]:flags:'
  '--header[name the columns]'
  '--index[also write a tabix index]'
)
listing=($tables
  {-O+,--format=}'[output format]:name:(bed bed12 tsv gff3 regions bedgraph records copies arrays ends trf trf-dat)'
  '*--add=[more columns]:fields:_values -s , field sequence distinct pure structure substitutions insertions deletions higher_order family family_strand kind'
  '--aligned[place the results of sorted alignments on the reference]'
  '--gap=[most letters between the results of a region or an array]:number:'
  '--window=[length of bedgraph windows]:number:'
)
viewing=($by_vector $by_motif $by_period $by_identity $of_loci $spacer $for_runs
  '--add=[say what explains each run]:field:(kind)'
  '--loci[select as loci does]' '--reversals[select as reversals does]')

if ((CURRENT == 2)); then
  _values command \
    'loci[list whole repeats]' 'measure[measure known repeats in reads]' \
    'reversals[list reversed copies]' \
    'scan[discover exact runs]' 'find[list the runs of given counts]' \
    'show[print runs block by block]' 'mask[copy the input with runs masked]'
  return
fi
shift words
((CURRENT--))
case $words[1] in
loci) _arguments -s $every $by_period $by_motif $by_identity $of_loci $reading $listing \
  '--candidates[list what the loci were chosen from]' \
  '--reach=[most letters between a telomere and its end]:number:' \
  '--families=[write a motif for each family]:file:_files' ;;
measure) _arguments -s $any $tables '--reference=[the reference]:FASTA file:_files' \
  '--haploid=[sequences with one allele]:names:' \
  '--one-based[the catalogue counts from 1]' \
  {-O+,--format=}'[output format]:name:(tsv summary alleles vcf)' \
  '*--add=[more columns]:fields:_values -s , field sequence pure structure' ;;
reversals) _arguments -s $every $by_period $by_identity $spacer $reading $listing '--exact[every pair of perfect arms]' ;;
scan) _arguments -s $every $by_period $for_runs $reading $listing ;;
find) _arguments -s $every $by_vector $by_motif $for_runs $reading $listing ;;
show) _arguments -s $every $viewing $reading '--full[do not shorten long runs]' \
  '--color=[when to colour]:when:(auto always never)' ;;
mask) _arguments -s $every $viewing '--hard[write N in place of lower case]' \
  '--unmask[first make all letters upper case]' ;;
esac
