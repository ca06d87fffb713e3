using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Studies;
using VascNotebooks.Tests.Formats.Text;

namespace VascNotebooks.Tests.Studies;

public sealed class StudyFileTests : FileTest
{
    private const string Header = "subject,file,label,class,start_s,end_s\n";

    public StudyFileTests() => Folder.Write("data/a.csv", "time_s,PPG\n0,1\n1,2\n2,3\n");

    [Theory]
    [InlineData("subject,file,label,class,start_s,end_s,frequency_hz\n007,data/a.csv,cold,stress,0,1.5,2.5\n")]
    [InlineData(
        "My study\r\nSubject;File;Label;Class;Start (s);End S;Frequency (Hz)\r\n007;data\\a.csv;cold;stress;0;1,5;2,5\r\n;;;;;;\r\n")]
    [InlineData("frequency_hz\tend_ms\tstart_ms\tclass\tlabel\tfile\tsubject\n2.5\t1500\t0\tstress\tcold\tDATA/A.CSV\t007\n")]
    [InlineData("subject,file,label,class,onset,duration,frequency_hz\n007,./data/a.csv,cold,stress,0,1.5,2.5\n")]
    public void A_study_reads_alike_however_it_was_saved(string text)
    {
        string path = Folder.Write("study.csv", text);
        Study study = StudyFile.Load(path);
        StudySpan span = study.Spans.Single();
        Assert.Equal(("007", "cold", "stress", 0, 1.5, 2.5),
            (span.Subject, span.Label, span.Class, span.StartS, span.EndS, span.Number("frequency_hz")));
        AssertSamples(study.Open(span.File)["PPG"], 1, 2, 3);
        Assert.True(StudyFile.IsStudy(path));
    }

    [Fact]
    public void A_workbook_may_be_a_study()
    {
        string path = Folder.Write("study.xlsx", Zip(Samples.Workbook(("Spans", Header + "12,data/a.csv,cold,stress,0,1.5"))));
        Assert.True(StudyFile.IsStudy(path));
        Assert.Equal("12", StudyFile.Load(path).Subjects.Single());
    }

    [Fact]
    public void Recordings_and_absent_files_are_no_studies() =>
        Assert.DoesNotContain([Folder.PathOf("data/a.csv"), Folder.PathOf("absent"), Folder.Root,
            Folder.Write("b.csv", "# subject file\nx\n1\n")], StudyFile.IsStudy);

    [Fact]
    public void Spans_without_an_end_run_to_the_next_or_the_end_of_the_file()
    {
        Study onsets = StudyFile.Load(Folder.Write("a.csv", "subject,file,label,onset_s\n1,data/a.csv,b,30\n1,data/a.csv,a,10\n"));
        Assert.Equal([(30, 50, "b"), (10, 30, "a")], onsets.Spans.Select(span => (span.StartS, span.EndS, span.Class)));
        Assert.Contains("no end_s", onsets.Warnings.Single());
        Assert.Equal(3, StudyFile.Load(Folder.Write("b.csv", "subject,file,class\n1,data/a.csv,rest\n")).Spans.Single().EndS);
    }

    [Fact]
    public void A_column_gives_each_file_its_rate()
    {
        Folder.Write("bare.txt", "1\n2\n");
        Assert.Equal(64, StudyFile.Load(Folder.Write("a.csv", "subject,file,rate_hz\n1,bare.txt,64\n")).Open("bare.txt")["1"].RateHz);
    }

    [Fact]
    public void Stray_spellings_are_one_subject_and_one_class()
    {
        Study study = StudyFile.Load(
            Folder.Write("a.csv", Header + "S1,data/a.csv,a,rest,0,1\ns1,data/a.csv,b,Rest,1,2\nS1,data/a.csv,c,rest,2,3\n"));
        Assert.Equal(("S1", "rest"), study.Spans.Select(span => (span.Subject, span.Class)).Distinct().Single());
        Assert.Equal(2, study.Warnings.Count);
    }

    [Theory]
    [InlineData(Header + "1,data/a.csv,a,a,0,1\n2,x.edf,a,a,0,1\n3,y.edf,a,a,0,1\n", "Line 3", "'x.edf'", "1 more are missing: 'y.edf'")]
    [InlineData(Header + "1,data/a.csv,a,a,5,1\n", "Line 2", "5 s to 1 s", "later")]
    [InlineData(Header + "1,data/a.csv,a,a,0,1:30\n", "Line 2", "'1:30'", "seconds")]
    [InlineData(Header + ",data/a.csv,a,a,0,1\n", "Line 2", "'subject'", "Fill")]
    [InlineData(Header, "a.csv", "no spans", "Add")]
    [InlineData("person,file,start_s,end_s\n1,data/a.csv,0,1\n", "no column 'subject'", "person, file", "end_s")]
    public void A_faulty_study_is_refused_before_any_analysis(string text, string place, string value, string remedy) =>
        AssertRefused(() => StudyFile.Load(Folder.Write("a.csv", text)), place, value, remedy);

    [Fact]
    public void A_saved_study_brings_its_recordings_and_stays_simulated()
    {
        StudySpan[] spans =
        [
            new StudySpan("007", "s/one.csv", "=cold", "stress", 0, 1).With("level", -1.5).With("site", "left, upper"),
            new StudySpan("8", "../two.edf", "rest", "rest", 0.5, 1).With("second_file", "wrist.edf"),
            new("9", "two.hea", "rest", "rest", 0.5, 1),
        ];
        var study = new Study("cohort", spans, file => new Recording(new Signal([1, file.Length], 2, "PPG"))) { IsSimulated = true };
        StudyFile.Save(study, Folder.PathOf("out/study.csv"));

        Study loaded = StudyFile.Load(Folder.PathOf("out/study.csv"));
        Assert.Equal(["s/one.csv", "two.csv", "two-2.csv"], loaded.Files.ToArray());
        Assert.Equal(("007", "=cold", -1.5, "left, upper"),
            (loaded.Spans[0].Subject, loaded.Spans[0].Label, loaded.Spans[0].Number("level"), loaded.Spans[0].Extras["site"]));
        Assert.True(loaded.IsSimulated && RecordingFile.Load(Folder.PathOf("out/two.csv")).IsSimulated);
        AssertSamples(loaded.Open("two-2.csv")["PPG"], 1, 7);
        AssertSamples(loaded.Open(loaded.Spans[1].Extras["second_file"])["PPG"], 1, 9);
    }

    [Fact]
    public void Saving_a_study_never_replaces_an_original_recording()
    {
        Study study = StudyFile.Load(Folder.Write("a.csv", Header + "1,data/a.csv,a,a,0,1\n"));
        AssertRefused(() => StudyFile.Save(study, Folder.PathOf("b.csv")), "a.csv", "another folder");
        Assert.StartsWith("time_s", File.ReadAllText(Folder.PathOf("data/a.csv")));
    }

    [Theory]
    [InlineData("stress-wearable/labels.csv", 35, 262, 64), InlineData("stress-predict/labels.csv", 35, 244, 64)]
    [InlineData("skin-conductance/events.csv", 3, 36, 100)]
    public void Real_studies_open(string name, int subjects, int spans, double rateHz)
    {
        Study study = StudyFile.Load(Require.SharedData(name), new LoadOptions { RateHz = rateHz });
        Assert.Equal((subjects, spans), (study.Subjects.Length, study.Spans.Length));
        Assert.Empty(study.Open(study.Files[^1]).Warnings);
    }

    [Theory]
    [InlineData("labels.csv", "data/labels"), InlineData("Study.csv", "data/Study"), InlineData("cold-pressor.csv", "cold-pressor")]
    public void A_study_with_a_common_file_name_is_named_with_its_folder(string file, string name) =>
        Assert.Equal(name, StudyFile.Load(Folder.Write($"data/{file}", Header + "1,a.csv,cold,stress,0,2\n")).Name);

    [Fact]
    public void Spans_outside_their_recording_get_a_warning()
    {
        Recording Open(string rows) => StudyFile.Load(Folder.Write("study.csv", Header + rows)).Open("data/a.csv");
        Assert.Empty(Open("1,data/a.csv,rest,rest,0,3.5\n").Warnings);
        AssertWarns(Open("1,data/a.csv,rest,rest,0,60\n"), "'rest' (0 to 60 s) reaches outside the recording, which runs from 0 to 3 s");
        AssertWarns(Open("1,data/a.csv,rest,rest,1000,2000\n1,data/a.csv,cold,cold,2000,3000\n"), "and 1 more reach outside");
    }
}
