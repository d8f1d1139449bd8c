// A small simulator for the tests. It takes one command on each line, with tabs between the words, and answers with
// one line. Its material is that of cothermo-socket, which also finds the manager for the commands "managers" and "choose".
using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading;
using COThermoSocket.Core;
using IStream = System.Runtime.InteropServices.ComTypes.IStream;

[ComImport, Guid("678C0AA2-7D66-11D2-A67D-00105A42887F")]
interface IManager
{
    object GetPropertyPackageList();
    [return: MarshalAs(UnmanagedType.IDispatch)] object GetPropertyPackage(string name);
}

[ComImport, Guid("678C0990-7D66-11D2-A67D-00105A42887F")]
interface IIdentification
{
    string GetName();
    void SetName(string name);
}

[ComImport, Guid("678C0A9B-0100-11D2-A67D-00105A42887F")]
interface IUtilities
{
    [return: MarshalAs(UnmanagedType.IDispatch)] object GetParameters();
    void SetSimulationContext([MarshalAs(UnmanagedType.Interface)] IDiagnostic context);
    void Initialize();
    void Terminate();
}

[ComImport, Guid("678C0B11-7D66-11D2-A67D-00105A42887F")]
interface IUserError
{
    int GetCode();
    string GetDescription();
    string GetScope();
    string GetInterfaceName();
    string GetOperation();
}

[ComImport, Guid("678C0A9D-0100-11D2-A67D-00105A42887F")]
public interface IDiagnostic
{
    void PopUpMessage(string message);
    void LogMessage(string message);
}

[ComImport, Guid("00000109-0000-0000-C000-000000000046"), InterfaceType(ComInterfaceType.InterfaceIsIUnknown)]
interface IPersistStream
{
    void GetClassID(out Guid id);
    [PreserveSig] int IsDirty();
    void Load(IStream stream);
    void Save(IStream stream, int clearDirty);
    void GetSizeMax(out long size);
}

public class Log : IDiagnostic
{
    public List<string> Lines = new List<string>();
    public void PopUpMessage(string message) { throw new InvalidOperationException(message); }
    public void LogMessage(string message) { Lines.Add(message); }
}

static class Host
{
    [DllImport("shlwapi")] static extern IStream SHCreateMemStream(byte[] content, int size);
    [DllImport("ole32")] static extern int OleSaveToStream(IPersistStream source, IStream stream);
    [DllImport("ole32", PreserveSig = false)]
    static extern void OleLoadFromStream(IStream stream, ref Guid iid, [MarshalAs(UnmanagedType.IUnknown)] out object loaded);
    [DllImport("ucrtbase")] static extern uint _controlfp(uint value, uint mask);

    static object package;
    static MaterialObjet material;
    static readonly Log log = new Log();

    static void Main(string[] apartment)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        Start(Serve, (ApartmentState)Enum.Parse(typeof(ApartmentState), apartment[0])).Join();
    }

    static Thread Start(ThreadStart work, ApartmentState apartment)
    {
        var thread = new Thread(work);
        thread.SetApartmentState(apartment);
        thread.Start();
        return thread;
    }

    static void Serve()
    {
        var input = new StreamReader(Console.OpenStandardInput());
        var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false)) { AutoFlush = true };
        for (string line; (line = input.ReadLine()) != null;)
        {
            try { output.WriteLine("ok\t" + Text(Run(line.Split(new[] { '\t' })))); }
            catch (Exception error) { output.WriteLine("failed\t" + Text(new object[] { error.HResult, error.Message })); }
        }
    }

    static string Text(object value)
    {
        if (value is IEnumerable && !(value is string))
            return string.Join("\t", ((IEnumerable)value).Cast<object>().Select(Text));
        return Convert.ToString(value).Replace("\r", "").Replace("\n", " ");
    }

    static object Run(string[] words)
    {
        switch (words[0])
        {
            case "managers":
                return COThermo.GetCOThermo().PropPkgMgrs.Select(each => each.Name);
            case "choose":
                var socket = COThermo.GetCOThermo();
                socket.PropPkgMgr = socket.PropPkgMgrs.Single(each => each.Name == "thermo_pkg");
                socket.PropPkgName = words[1];
                material = socket.MaterialObject;
                return socket.PropPkgNames;
            case "list":
                return (string[])Manager().GetPropertyPackageList();
            case "get":
                Use(Manager().GetPropertyPackage(words[1]));
                return null;
            case "initialize":
                ((IUtilities)package).SetSimulationContext(log);
                ((IUtilities)package).Initialize();
                return null;
            case "name":
                if (words.Length > 1) ((IIdentification)package).SetName(words[1]);
                return ((IIdentification)package).GetName();
            case "error":
                var error = (IUserError)package;
                return new object[] { error.GetCode(), error.GetInterfaceName(), error.GetOperation(), error.GetDescription() };
            case "log":
                return log.Lines;
            case "compounds":
                return Material().Components;
            case "masses":
                return Material().GetMolWeights();
            case "property":
                var state = Numbers(words, 3);
                var phase = (Phases)Enum.Parse(typeof(Phases), words[2]);
                return Material().MixtureProperty(state[0], state[1], state.Skip(2).ToArray(), words[1], phase);
            case "flash":
                return Flash(Material(), words);
            case "threads":
                return FlashOnThreads(words);
            case "save":
                return Save(words[1], stream => ((IPersistStream)package).Save(stream, 1));
            case "load":
                ((IPersistStream)package).Load(Open(words[1]));
                return null;
            case "save-with-class":
                return Save(words[1], stream => Marshal.ThrowExceptionForHR(OleSaveToStream((IPersistStream)package, stream)));
            case "load-with-class":
                Guid iid = typeof(IPersistStream).GUID;
                object loaded;
                OleLoadFromStream(Open(words[1]), ref iid, out loaded);
                Use(loaded);
                return null;
            case "traps":
                return _controlfp(Convert.ToUInt32(words[1], 16), Convert.ToUInt32(words[2], 16));
            case "collect":
                Use(null);
                GC.Collect();
                GC.WaitForPendingFinalizers();
                return null;
        }
        throw new ArgumentException(words[0]);
    }

    static IManager Manager()
    {
        return (IManager)Activator.CreateInstance(Type.GetTypeFromProgID("ThermoPkg.PropertyPackageManager", true));
    }

    static void Use(object chosen) { package = chosen; material = null; }

    static MaterialObjet Material() { return material ?? (material = new MaterialObjet(package)); }

    static double[] Numbers(string[] words, int first) { return words.Skip(first).Select(double.Parse).ToArray(); }

    static object Flash(MaterialObjet on, string[] words)
    {
        var numbers = Numbers(words, 2);
        on.Flash((FlashTypes)Enum.Parse(typeof(FlashTypes), words[1]), numbers[0], numbers[1], numbers.Skip(2).ToArray());
        return new object[] { on.T, on.P, on.Vf, on.X, on.Y };
    }

    // Each thread has a package of its own, of the current one's name. The thread that started Python only waits.
    static object FlashOnThreads(string[] words)
    {
        var name = ((IIdentification)package).GetName();
        var results = new object[4];
        var threads = Enumerable.Range(0, results.Length).Select(i => Start(() =>
        {
            var own = new MaterialObjet(Manager().GetPropertyPackage(name));
            for (int round = 0; round < 20; round++) results[i] = Flash(own, words);
        }, i % 2 == 0 ? ApartmentState.STA : ApartmentState.MTA)).ToList();
        threads.ForEach(thread => thread.Join());
        return results;
    }

    static IStream Open(string path)
    {
        var content = File.ReadAllBytes(path);
        return SHCreateMemStream(content, content.Length);
    }

    static object Save(string path, Action<IStream> write)
    {
        var stream = SHCreateMemStream(null, 0);
        var persistent = (IPersistStream)package;
        int before = persistent.IsDirty();
        long promised;
        persistent.GetSizeMax(out promised);
        write(stream);
        System.Runtime.InteropServices.ComTypes.STATSTG status;
        stream.Stat(out status, 1);
        var content = new byte[status.cbSize];
        stream.Seek(0, 0, IntPtr.Zero);
        stream.Read(content, content.Length, IntPtr.Zero);
        File.WriteAllBytes(path, content);
        return new object[] { before, persistent.IsDirty(), promised };
    }
}
